INSERT INTO company (name) VALUES ('Acme'), ('MegaCorp');

INSERT INTO department (name, location, number, co_id) VALUES
  ('Shoe', 'A-block', 100, 1),
  ('IT', 'B-block', 200, 1),
  ('Research', 'North site', 310, 2),
  ('Shipping', 'Dock 4', 420, 2);

INSERT INTO employee (name, SN, manager, dept_id) VALUES
  ('Sue', 'E001', 1, 1),
  ('Billy', 'E002', 0, 1),
  ('Ines', 'E003', 0, 1),
  ('Kofi', 'E004', 1, 2),
  ('Mei', 'E005', 0, 2),
  ('Tomasz', 'M001', 1, 3),
  ('Priya', 'M002', 0, 3),
  ('Omar', 'M003', 1, 4);

UPDATE company SET employee_of_the_month = 2 WHERE id = 1;
UPDATE company SET employee_of_the_month = 7 WHERE id = 2;
