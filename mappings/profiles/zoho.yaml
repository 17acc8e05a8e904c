# Its Customer ID is Zoho's own, so it is not taken for the provider's.
recognise:
  - [Invoice Number, Customer Name, Item Price, Item Total]
columns:
  reference: Invoice Number
  customer_name: Customer Name
  unit_price: Item Price
  line_amount: Item Total
  description: [Item Name, Item Desc]
  issue_date: {from: Invoice Date, optional: true}
  due_date: {from: Due Date, optional: true}
  currency: {from: Currency Code, optional: true}
  quantity: {from: Quantity, optional: true}
  discount_amount: {from: Discount Amount, optional: true}
  tax_rate: {from: Item Tax %, optional: true}
  tax_amount: {from: Item Tax Amount, optional: true}
  tax_included: {from: Is Inclusive Tax, optional: true}
  total: {from: Total, optional: true}
  notes: {from: Notes, optional: true}
refuse:
  Invoice Status: [Void, Closed, Paid]
