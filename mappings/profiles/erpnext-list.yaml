# One row an invoice, billed as one line.
recognise:
  - [ID, Customer Name, Grand Total, Status]
columns:
  reference: ID
  customer_name: Customer Name
  total: {from: [Rounded Total, Grand Total], values: {"0": "", "0.0": "", "0.00": ""}}
  issue_date: {from: Date, optional: true}
  due_date: {from: Payment Due Date, optional: true}
  currency: {from: Currency, optional: true}
refuse:
  Is Return (Credit Note): ["1", "yes", "true"]
  Status: [Internal Transfer]
unplaced: hold
unsent-coding: hold
