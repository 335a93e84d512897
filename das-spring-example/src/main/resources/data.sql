INSERT INTO company (name, budget) VALUES ('Acme', 100);
INSERT INTO department (name, cost, co_id) VALUES ('Shoe', 60, 1);
