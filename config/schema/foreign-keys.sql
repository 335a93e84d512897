-- Run after standard.sql or mariadb.sql. The three keys form a cycle, and none is deferred.
ALTER TABLE department ADD CONSTRAINT department_company FOREIGN KEY (co_id) REFERENCES company (id);

ALTER TABLE employee ADD CONSTRAINT employee_department FOREIGN KEY (dept_id) REFERENCES department (id);

ALTER TABLE company ADD CONSTRAINT company_best_employee FOREIGN KEY (employee_of_the_month) REFERENCES employee (id);
