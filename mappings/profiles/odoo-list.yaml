# One row an invoice, billed as one line. Company is the seller.
recognise:
  - [Number, Invoice Partner Display Name, Total Signed]
  - [Number, Invoice Partner Display Name, Total in Currency Signed]
columns:
  reference: Number
  customer_name: Invoice Partner Display Name
  total: [Total in Currency Signed, Total, Total Signed]
  issue_date: {from: Invoice/Bill Date, optional: true}
  due_date: {from: Due Date, optional: true}
refuse:
  Type: [Vendor Bill, Journal Entry, Purchase Receipt]
harmless: [Company, Journal, Salesperson, Activities, Source Document, Untaxed Amount*, Tax Excluded*, Tax Signed]
# Total Signed is in the company's currency, whatever this column says, so a person must pair the two.
undecided: [Currency]
unplaced: hold
unsent-coding: hold
