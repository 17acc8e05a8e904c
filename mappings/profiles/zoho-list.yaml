# One row an invoice, billed as one line.
recognise:
  - ["Invoice#", Customer Name, Invoice Amount, Balance]
  - ["Invoice#", Customer Name, Amount, Balance Due]
columns:
  reference: "Invoice#"
  customer_name: Customer Name
  total: [Invoice Amount, Amount]
  issue_date: {from: [Invoice Date, Date], optional: true}
  due_date: {from: Due Date, optional: true}
  currency: {from: Currency Code, optional: true}
unplaced: hold
unsent-coding: hold
