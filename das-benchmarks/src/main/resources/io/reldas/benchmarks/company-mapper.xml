<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE mapper PUBLIC "-//mybatis.org//DTD Mapper 3.0//EN" "https://mybatis.org/dtd/mybatis-3-mapper.dtd">
<mapper namespace="company">
  <resultMap id="tree" type="io.reldas.benchmarks.Plain$Company">
    <id property="id" column="c_id"/>
    <result property="name" column="c_name"/>
    <collection property="departments" ofType="io.reldas.benchmarks.Plain$Department">
      <id property="id" column="d_id"/>
      <result property="name" column="d_name"/>
      <result property="location" column="location"/>
      <result property="number" column="number"/>
      <collection property="employees" ofType="io.reldas.benchmarks.Plain$Employee">
        <id property="id" column="e_id"/>
        <result property="name" column="e_name"/>
        <result property="sn" column="sn"/>
        <result property="manager" column="manager"/>
        <result property="departmentId" column="d_id"/>
      </collection>
    </collection>
  </resultMap>

  <select id="read" resultMap="tree">${join}</select>

  <!-- Without a jdbcType, MyBatis asks the server for the parameter types once per row. -->
  <update id="rename">
    UPDATE employee SET name = #{employee.name,jdbcType=VARCHAR}
    WHERE id = #{employee.id,jdbcType=INTEGER}
      AND name = #{oldName,jdbcType=VARCHAR}
      AND sn = #{employee.sn,jdbcType=VARCHAR}
      AND manager = #{employee.manager,jdbcType=BOOLEAN}
      AND dept_id = #{employee.departmentId,jdbcType=INTEGER}
  </update>

  <insert id="insert" useGeneratedKeys="true" keyProperty="id" keyColumn="id">
    INSERT INTO employee (name, sn, manager, dept_id)
    VALUES (#{name,jdbcType=VARCHAR}, #{sn,jdbcType=VARCHAR},
      #{manager,jdbcType=BOOLEAN}, #{departmentId,jdbcType=INTEGER})
  </insert>

  <delete id="delete">
    DELETE FROM employee
    WHERE id = #{id,jdbcType=INTEGER}
      AND name = #{name,jdbcType=VARCHAR}
      AND sn = #{sn,jdbcType=VARCHAR}
      AND manager = #{manager,jdbcType=BOOLEAN}
      AND dept_id = #{departmentId,jdbcType=INTEGER}
  </delete>
</mapper>
