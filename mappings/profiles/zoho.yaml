# Its Customer ID is Zoho's own, so it is not taken for the provider's.
recognise:
  - [Invoice Number, Customer Name, Item Price, Item Total]
  - [Invoice Number, Customer Name, Item Price, Is Inclusive Tax]
  - [Invoice Number, Customer Name, Item Price, Item Tax %]
columns:
  reference: Invoice Number
  customer_name: Customer Name
  unit_price: Item Price
  line_amount: {from: Item Total, optional: true}
  description: [Item Name, Item Desc]
  issue_date: {from: Invoice Date, optional: true}
  due_date: {from: Due Date, optional: true}
  currency: {from: Currency Code, optional: true}
  quantity: {from: Quantity, optional: true}
  discount_amount: {from: Discount Amount, optional: true}
  discount_rate: {from: Discount(%), optional: true}
  tax_rate: {sum: [Item Tax %, Item Tax1 %, Item Tax2 %], optional: true}
  tax_amount: {sum: [Item Tax Amount, Item Tax1 Amount, Item Tax2 Amount], optional: true}
  tax_name: {from: [Item Tax, Item Tax1], optional: true}
  shipping_amount: {from: Shipping Charge, optional: true}
  shipping_tax_rate: {from: Shipping Charge Tax %, optional: true}
  shipping_tax_amount: {from: Shipping Charge Tax Amount, optional: true}
  document_discount: {from: Entity Discount Amount, optional: true}
  document_discount_rate: {from: Entity Discount Percent, optional: true}
  discount_after_tax: {from: Is Discount Before Tax, values: {"true": "no", "false": "yes"}, optional: true}
  adjustment: {sum: [Adjustment, Round Off], optional: true}
  tax_included: {from: Is Inclusive Tax, optional: true}
  total: {from: Total, optional: true}
  notes: {from: Notes, optional: true}
refuse:
  Invoice Status: [Void, Closed, Paid]
rates: percent
# Item Tax Amount is the sum of the GST parts.
harmless:
  [SubTotal, Exchange Rate, CGST*, SGST*, IGST*, CESS*, GST*, Place of Supply*, HSN/SAC, Item Tax Type, Item Tax Authority,
   Item Tax Exemption Reason, Discount Type, Adjustment Description, Payment Terms*, Expected Payment Date, Billing*,
   Shipping Address, Shipping Attention, Shipping City, Shipping State, Shipping Country, Shipping Code, Usage unit,
   Item Type, Invoice Type, Sales person, Terms & Conditions, PurchaseOrder]
unplaced: hold
unsent-coding: hold
