# Later lines leave every invoice column blank. Taxes stand in a table of their own, which is not read: an invoice
# that has some differs from its Grand Total, and is held back until tax_rate is given.
recognise:
  - [ID, Customer Name, Rate (Items)]
columns:
  reference: ID
  customer_name: Customer Name
  description: Item Name (Items)
  quantity: Quantity (Items)
  unit_price: Rate (Items)
  line_amount: {from: Amount (Items), optional: true}
  issue_date: {from: Date, optional: true}
  due_date: {from: Payment Due Date, optional: true}
  currency: {from: Currency, optional: true}
  customer_tax_id: {from: Tax Id, optional: true}
  total: {from: Grand Total, optional: true}
refuse:
  Is Return (Credit Note): ["1", "yes", "true"]
  Status: [Cancelled, Return, Paid]
