# Two layouts. In both, the amount is the line's, and later lines may repeat only the number.
recognise:
  - [Invoice No., Customer, Invoice Date, Product/Service, Amount]
  - [InvoiceNo, Customer, InvoiceDate, ItemAmount]
columns:
  reference: InvoiceNo
  customer_name: Customer
  issue_date: InvoiceDate
  line_amount: [ItemAmount, Amount]
  description: [ItemDescription, Description, Item(Product/Service), Product/Service]
  quantity: {from: [ItemQuantity, Qty], optional: true}
  unit_price: {from: [ItemRate, Rate], optional: true}
  tax_amount: {from: ItemTaxAmount, optional: true}
  tax_rate: {from: TaxRate, optional: true}
  tax_name: {from: [ItemTaxCode, Taxable], optional: true}
  shipping_amount: {from: [Shipping Charge, Shipping Amount], optional: true}
  due_date: {from: DueDate, optional: true}
  notes: {from: Memo, optional: true}
  currency: {from: Currency, optional: true}
  customer_email: {from: Email, optional: true}
  total: {from: Total, optional: true}
harmless: [Terms, Location, Class, Service Date, Ship Via, Shipping Address, Shipping Date, Tracking No]
unplaced: hold
