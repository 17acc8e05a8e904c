# Later lines leave every invoice column blank.
recognise:
  - [Number, Invoice lines/Quantity, Invoice lines/Unit Price]
columns:
  reference: Number
  description: [Invoice lines/Product, Invoice lines/Label]
  quantity: Invoice lines/Quantity
  unit_price: Invoice lines/Unit Price
  customer_name: {from: [Partner, Invoice Partner Display Name], optional: true}
  issue_date: {from: Invoice/Bill Date, optional: true}
  due_date: {from: Due Date, optional: true}
  discount_rate: {from: Invoice lines/Discount (%), optional: true}
  currency: {from: Currency, optional: true}
  tax_name: {from: Invoice lines/Taxes, optional: true}
  total: {from: [Total in Currency Signed, Total, Total Signed], optional: true}
refuse:
  Status: [Cancelled, Draft]
  Payment Status: [Paid, In Payment, Partially Paid, Reversed]
  Type: [Customer Credit Note, Vendor Bill, Vendor Credit Note, Journal Entry, Purchase Receipt]
rates: percent
harmless: [Company, Journal, Salesperson, Sales Team, Activities, Source Document, Invoice lines/Account, Invoice lines/Unit of Measure]
unplaced: hold
unsent-coding: hold
