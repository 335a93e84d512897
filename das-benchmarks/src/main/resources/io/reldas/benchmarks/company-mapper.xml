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

  <update id="rename">
    UPDATE employee SET name = #{employee.name}
    WHERE id = #{employee.id} AND name = #{oldName} AND sn = #{employee.sn}
      AND manager = #{employee.manager} AND dept_id = #{employee.departmentId}
  </update>

  <insert id="insert" useGeneratedKeys="true" keyProperty="id" keyColumn="id">
    INSERT INTO employee (name, sn, manager, dept_id) VALUES (#{name}, #{sn}, #{manager}, #{departmentId})
  </insert>

  <delete id="delete">
    DELETE FROM employee
    WHERE id = #{id} AND name = #{name} AND sn = #{sn} AND manager = #{manager} AND dept_id = #{departmentId}
  </delete>
</mapper>
