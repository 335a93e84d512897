-- The company tables for SQLite, which cannot add constraints later and checks them only with foreign_keys on.
CREATE TABLE company (
  id INTEGER PRIMARY KEY,
  name CHAR(20),
  employee_of_the_month INTEGER REFERENCES employee (id)
);

CREATE TABLE department (
  id INTEGER PRIMARY KEY,
  name CHAR(20),
  location CHAR(10),
  number INTEGER,
  co_id INTEGER REFERENCES company (id)
);

CREATE TABLE employee (
  id INTEGER PRIMARY KEY,
  name CHAR(20),
  SN CHAR(4),
  manager SMALLINT,
  dept_id INTEGER REFERENCES department (id)
);
