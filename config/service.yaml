# The company example, as `das serve` runs it. docs/service.md describes every setting.
# To serve your own copy of the company tables:
#   DAS_DSN='pgsql:host=localhost;dbname=test' DAS_USER=me ./das serve --config config/service.yaml
database:
  dsn: ${DAS_DSN}
  user: ${DAS_USER:-}
  receipts: true
model: company.yaml
sessions: memory

views:
  companies:
    description: Every company, with its departments and their employees
    sql: |
      SELECT c.id, c.name, c.employee_of_the_month,
             d.id, d.name, d.location, d.number,
             e.id, e.name, e.SN, e.manager
      FROM company c
      LEFT JOIN department d ON d.co_id = c.id
      LEFT JOIN employee e ON e.dept_id = d.id
      ORDER BY c.id, d.id, e.id
    write:
      company: all
      department: all
      employee: all

  staff:
    description: One company's people, who can be hired, renamed and moved
    params:
      company: {type: int, default: 1}
    sql:
      - SELECT id, name FROM company WHERE id = :company
      - SELECT id, name, co_id FROM department WHERE co_id = :company ORDER BY id
      - |
        SELECT e.id, e.name, e.SN, e.dept_id
        FROM employee e JOIN department d ON d.id = e.dept_id
        WHERE d.co_id = :company
        ORDER BY e.id
    write:
      employee: {columns: [name, SN], create: true, move: true}
