recognise:
  - [ContactName, InvoiceNumber, InvoiceDate, UnitAmount]
columns:
  reference: InvoiceNumber
  customer_name: ContactName
  issue_date: InvoiceDate
  unit_price: UnitAmount
  description: {from: Description, optional: true}
  quantity: {from: Quantity, optional: true}
  discount_rate: {from: Discount, optional: true}
  tax_amount: {from: TaxAmount, optional: true}
  tax_rate: {from: LineAmountTypes, values: {NoTax: "0", Inclusive: "", Exclusive: ""}, optional: true}
  tax_name: {from: TaxType, optional: true}
  document_tax: {from: TaxTotal, optional: true}
  line_amount: {from: LineAmount, optional: true}
  tax_included:
    from: LineAmountTypes
    values: {Inclusive: "yes", Exclusive: "no", NoTax: "no"}
    optional: true
  total: {from: Total, optional: true}
  currency: {from: Currency, optional: true}
  exchange_rate: {from: CurrencyRate, inverted: true, optional: true}
  due_date: {from: DueDate, optional: true}
  order_number: {from: Reference, optional: true}
  account_code: {from: AccountCode, optional: true}
  item_code: {from: InventoryItemCode, optional: true}
  tax_code: {from: TaxType, optional: true}
  tracking: {from: [TrackingOption1, TrackingOption2], category-from: [TrackingName1, TrackingName2], optional: true}
  branding_theme: {from: BrandingTheme, optional: true}
  customer_email: {from: EmailAddress, optional: true}
  address_line: {from: POAddressLine1, optional: true}
  address_line2: {sum: [POAddressLine2, POAddressLine3, POAddressLine4], optional: true}
  address_district: {from: POCity, optional: true}
  address_province: {from: PORegion, optional: true}
  address_postcode: {from: POPostalCode, optional: true}
  address_country: {from: POCountry, optional: true}
refuse:
  Status: [Voided, Deleted, Paid, Draft, Awaiting Approval, Submitted]
  Type: [Sales credit note, Sales overpayment, Sales prepayment, Bill]
rates: percent
harmless: [SA*, TrackingName*, PlannedDate, Sent]
unplaced: hold
unsent-coding: hold
