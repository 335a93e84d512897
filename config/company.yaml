# A company holds departments, which hold employees; one of them is employee of the month.
root: company
tables:
  - name: company
    columns: [id, name, employee_of_the_month]
    PK: id
    FK: {from: employee_of_the_month, to: employee}
  - name: department
    columns: [id, name, location, number, co_id]
    PK: id
    FK: {from: co_id, to: company}
  - name: employee
    columns: [id, name, SN, manager, dept_id]
    PK: id
    FK: {from: dept_id, to: department}
containment:
  - {parent: company, child: department}
  - {parent: department, child: employee}
