package io.reldas.metadata;

import io.reldas.metadata.internal.Names;
import java.util.LinkedHashMap;
import java.util.Map;

/** The spellings of a column's type that metadata may use. */
final class TypeNames {
  private static final Map<String, ValueType> SPELLINGS = new LinkedHashMap<>();

  static {
    for (ValueType type : ValueType.values()) {
      spell(type, Names.fold(type.name()));
    }
    spell(
        ValueType.STRING,
        "text,varchar,char,character,character varying,char varying,nchar,nvarchar");
    spell(
        ValueType.STRING,
        "varchar2,nvarchar2,bpchar,clob,nclob,ntext,tinytext,mediumtext,longtext");
    spell(ValueType.STRING, "citext,json,jsonb,xml,enum,set,interval,inet");
    spell(ValueType.BOOLEAN, "bool");
    spell(ValueType.INT, "integer,smallint,tinyint,mediumint,int2,int4,serial,smallserial,year");
    spell(ValueType.INT, "tinyint unsigned,smallint unsigned,mediumint unsigned");
    spell(ValueType.LONG, "bigint,int8,bigserial,int unsigned,integer unsigned");
    spell(ValueType.BIG_INTEGER, "biginteger,bigint unsigned");
    spell(ValueType.DECIMAL, "numeric,number,dec,decfloat,bigdecimal");
    spell(ValueType.FLOAT, "real,float4");
    spell(ValueType.DOUBLE, "double precision,float8");
    spell(
        ValueType.BYTES, "blob,bytea,binary,varbinary,binary varying,tinyblob,mediumblob,longblob");
    spell(ValueType.TIME, "time without time zone");
    spell(ValueType.TIME_TZ, "timetz,time with time zone");
    spell(ValueType.TIMESTAMP, "datetime,datetime2,timestamp without time zone");
    spell(ValueType.TIMESTAMP_TZ, "timestamptz,timestamp with time zone,datetimeoffset");
  }

  private TypeNames() {}

  /** The type, whatever its case, length or precision; ANY after reporting an unknown one. */
  static ValueType parse(String written, String place, Problems problems) {
    String bare =
        Names.fold(written).replaceAll("\\([^()]*\\)", " ").replaceAll("\\s+", " ").strip();
    boolean array = bare.endsWith("[]") || bare.endsWith(" array");
    ValueType type = array ? ValueType.ARRAY : SPELLINGS.get(bare);
    if (type == null) {
      problems.unknown(place, "type", written, SPELLINGS.keySet());
      return ValueType.ANY;
    }
    return type;
  }

  private static void spell(ValueType type, String spellings) {
    for (String spelling : spellings.split(",", -1)) {
      SPELLINGS.put(spelling, type);
    }
  }
}
