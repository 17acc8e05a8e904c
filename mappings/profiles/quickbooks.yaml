# Intuit's short and long layouts, then those of SaasAnt and Transaction Pro. In each, the amount is the line's, and later lines
# may repeat only the number. Transaction Pro's other documents have the same headings as its invoices, but for DueDate.
recognise:
  - [Invoice No., Customer, Invoice Date, Product/Service, Amount]
  - [InvoiceNo, Customer, InvoiceDate, ItemAmount]
  - [Invoice No, Customer, Invoice Date, Product/Service Amount]
  - [Invoice No, Customer, Invoice Date, Product/Service Rate]
  - [RefNumber, Customer, TxnDate, DueDate, LineItem]
columns:
  reference: [InvoiceNo, RefNumber]
  customer_name: Customer
  issue_date: [InvoiceDate, TxnDate]
  line_amount: {from: [ItemAmount, Amount, Product/Service Amount, LineAmount], optional: true}
  description: [ItemDescription, Description, Product/Service Description, LineDesc, LineDescrip, Item(Product/Service), Product/Service, LineItem]
  quantity: {from: [ItemQuantity, Qty, Product/Service Quantity, LineQty], optional: true}
  unit_price: {from: [ItemRate, Rate, Product/Service Rate, LineUnitPrice], optional: true}
  item_code: {from: [Item(Product/Service), Product/Service, LineItem], optional: true}
  tax_amount: {from: [ItemTaxAmount, Product/Service Tax Amount], optional: true}
  tax_rate:
    from: [TaxRate, Global Tax Calculation]
    values: {NotApplicable: "0", TaxExcluded: "", TaxInclusive: "", Exclusive: "", Inclusive: ""}
    optional: true
  tax_name:
    from: &tax [ItemTaxCode, Product/Service Tax Code, LineTaxCode, Taxable, Product/Service Taxable, LineTaxable, Sales Tax Code]
    optional: true
  tax_code: {from: *tax, optional: true}
  document_tax: {from: [Sales Tax Amount, Total Tax, TaxAmt], optional: true}
  tax_included:
    from: Global Tax Calculation
    values: {TaxInclusive: "yes", TaxExcluded: "no", NotApplicable: "no"}
    optional: true
  tracking:
    from: [Class, Product/Service Class, LineClass, Location]
    category: {Product/Service Class: Class, LineClass: Class}
    optional: true
  service_start: {from: [Service Date, Product/Service Service Date, LineServiceDate], optional: true}
  shipping_amount: {from: [Shipping Charge, Shipping Amount, ShipAmt], optional: true}
  document_discount: {from: [Discount Amount, DiscountAmt], optional: true}
  document_discount_rate: {from: Discount Percent, rates: percent, optional: true}
  discount_after_tax:
    from: Apply Tax After Discount
    values: {"true": "no", "1": "no", "y": "no", "yes": "no", "false": "yes", "0": "yes", "n": "yes", "no": "yes"}
    optional: true
  due_date: {from: DueDate, optional: true}
  payment_terms: {from: [Terms, SalesTerm], optional: true}
  order_number: {from: [PO Number, P.O. No], optional: true}
  private_note: {from: [Memo, Memo on statement, Message on statement, PrivateNote], optional: true}
  notes: {from: [Message on invoice, Message displayed on invoice, Note to customer, Msg], optional: true}
  currency: {from: [Currency, Currency Code], optional: true}
  exchange_rate: {from: Exchange Rate, optional: true}
  customer_email: {from: [Email, BillEmail], optional: true}
  address_line: {from: [Billing Address, Billing Address Line 1, BillAddrLine1], optional: true}
  address_line2:
    sum: [Billing Address Line 2, Billing Address Line 3, Billing Address Line 4, BillAddrLine2, BillAddrLine3, BillAddrLine4]
    optional: true
  address_city: {from: [Billing Address City, BillAddrCity, BillAddrLineCity], optional: true}
  address_province: {from: [Billing Address State, BillAddrState, BillAddrLineState], optional: true}
  address_postcode: {from: [Billing Address Postal Code, BillAddrPostalCode, BillAddrLinePostalCode], optional: true}
  address_country: {from: [Billing Address Country, BillAddrCountry, BillAddrLineCountry], optional: true}
  total: {from: [Total, Total Amount], optional: true}
harmless: [Ship Via, Shipping Address*, ShipAddr*, Shipping Date, ShipDate, ShipMethodName, Tracking No, TrackingNum, AllowOnline*, ToBe*]
unplaced: hold
unsent-coding: hold
