-- The company tables for SQLite, without constraints.
CREATE TABLE company (
  id INTEGER PRIMARY KEY,
  name CHAR(20),
  employee_of_the_month INTEGER
);

CREATE TABLE department (
  id INTEGER PRIMARY KEY,
  name CHAR(20),
  location CHAR(10),
  number INTEGER,
  co_id INTEGER
);

CREATE TABLE employee (
  id INTEGER PRIMARY KEY,
  name CHAR(20),
  SN CHAR(4),
  manager SMALLINT,
  dept_id INTEGER
);
