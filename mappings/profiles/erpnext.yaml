# Later lines leave every invoice column blank. Rate is after the line's discount. Taxes stand in a table of their
# own, so only their sum is read.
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
  document_tax: {from: Total Taxes and Charges, optional: true}
  document_discount: {from: Additional Discount Amount, optional: true}
  document_discount_rate: {from: Additional Discount Percentage, optional: true}
  discount_after_tax: {from: Apply Additional Discount On, values: {Grand Total: "yes", Net Total: "no"}, optional: true}
  adjustment: {from: Rounding Adjustment, optional: true}
  # Rounded Total is zero where rounding is switched off.
  total: {from: [Rounded Total, Grand Total], values: {"0": "", "0.0": "", "0.00": ""}, optional: true}
refuse:
  Is Return (Credit Note): ["1", "yes", "true"]
  Status: [Cancelled, Return, Paid, Draft, Partly Paid, Credit Note Issued, Internal Transfer]
rates: percent
harmless:
  [Title, Company, Series, Total, Net Total, Total Quantity, Exchange Rate, Price List*, Discount (%) on Price List Rate*,
   Discount Amount (Items), UOM*, Net Rate*, Net Amount*]
unplaced: hold
unsent-coding: hold
