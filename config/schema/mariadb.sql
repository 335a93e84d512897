-- The company tables for MariaDB and MySQL. foreign-keys.sql adds the constraints.
CREATE TABLE company (
  id INTEGER AUTO_INCREMENT PRIMARY KEY,
  name CHAR(20),
  employee_of_the_month INTEGER
);

CREATE TABLE department (
  id INTEGER AUTO_INCREMENT PRIMARY KEY,
  name CHAR(20),
  location CHAR(10),
  number INTEGER(3),
  co_id INTEGER
);

CREATE TABLE employee (
  id INTEGER AUTO_INCREMENT PRIMARY KEY,
  name CHAR(20),
  SN CHAR(4),
  manager TINYINT(1),
  dept_id INTEGER
);
