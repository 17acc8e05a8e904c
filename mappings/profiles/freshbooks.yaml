recognise:
  - [Client Name, "Invoice #", Date Issued, Line Total]
columns:
  reference: "Invoice #"
  customer_name: Client Name
  issue_date: Date Issued
  description: [Item Name, Item Description]
  unit_price: Rate
  quantity: Quantity
  line_amount: Line Total
  discount_rate: {from: Discount Percentage, optional: true}
  tax_amount: {sum: [Tax 1 Amount, Tax 2 Amount], optional: true}
  currency: {from: Currency, optional: true}
  due_date: {from: Date Due, optional: true}
refuse:
  Invoice Status: [paid, auto-paid, partial, draft, disputed, pending, deposit-paid, deposit-partial]
rates: percent
harmless: [Line Subtotal, Tax 1 Type, Tax 2 Type]
unplaced: hold
unsent-coding: hold
