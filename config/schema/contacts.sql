-- The tables of the contacts example, for any database. Both keys are natural ones.
CREATE TABLE contact (
  shortname VARCHAR(20) NOT NULL PRIMARY KEY,
  fullname VARCHAR(60)
);

CREATE TABLE address (
  street VARCHAR(60) NOT NULL PRIMARY KEY,
  city VARCHAR(40),
  resident VARCHAR(20) NOT NULL REFERENCES contact (shortname)
);
