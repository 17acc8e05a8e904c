# English headings and words. The lists are model-written, and no native speaker has checked them.
# docs/drafts.md explains the format.
headings:
  reference: "(invoice|inv|document|doc|bill) (no|nr|num|number|#), invoice reference no"
  number: "[sales] invoice, inv, document, doc, bill, (invoice|inv|document|doc|bill) (ref|reference|code), number, reference,
    (voucher|vch) (no|number|#)"
  id: "(invoice|inv|document|doc|bill) id, (order|voucher|transaction|receipt|sale) [no|nr|number|#|id], ref [no], num, no, nr, id,
    #"
  issue-date: "[invoice|issue|document|doc|bill|billing|invoice bill|transaction|posting|voucher] date,
    (issued|invoiced|posted|dated) [on|at|date], order date"
  due-date: "*due (date|on), date due, pay by [date], payable by, payment due, (payment|pay) deadline, maturity date, due at"
  customer: "[invoice] (customer|client|contact|partner|buyer|debtor|payer|party) [display|full|company] [name],
    (bill|billed|sold|invoice) to [name], billing name"
  name: "(company|account) [name], name, organi(s|z)ation [name], particulars"
  email: "*email [address]"
  phone: "*(phone|mobile|telephone) [no|number]"
  tax-id: "[customer|client|buyer] (tax|vat) (id|no|number), [customer] gstin"
  address: "[billing|customer|client] (address|street) [line]"
  postcode: "*(postal|post|zip) code, *postcode, *zip"
  currency: "[invoice|document|doc|transaction|billing] (currency|curr|cur|ccy) [code|id]"
  tax-included: "[is|price|prices] (tax|vat) (included|inclusive), (is|price|prices) (inclusive|include|includes) (tax|vat)"
  description: "*description, *desc, narrative, narration, details"
  item: "[line] (item|product|service|article) [name|product], product service, subject, invoice title"
  notes: "note[s], memo, remark[s], comment[s]"
  status: "*status, *payment state"
  state: "[invoice|document|doc|transaction|move|voucher|entry] state, *status*, stage"
  type: "[invoice|document|doc|transaction|move|voucher|vch|entry] (type|kind)"
  side: "account (group|type|class)"
  taxed: "[item|line] (tax|vat|gst) (type|code|name|group|class), [item|line] (taxable|taxes)"
  paid: "*paid [amount|total|to date], *paid (date|on|at|on date), *payments made, *(amt|sum|ytd) paid, *(payment|payments|amount) received,
    *(credit|credits|payment|payments) applied, *amount credited, *(prepayment|prepaid|refunded) [amount|total], payment[s],
    (payment|credit|refund|settled) amount, [last] payment date, settled [on|at|date], (deposit|advance|total advance) [amount],
    (starting|ending|applied) balance, settlement date, order refund amount"
  called-off: "[is] (void|voided|canceled|cancelled|reversed|draft|deleted) [at|on|date], cancellation date,
    *(write off|written off) [amount|total], retention [amount|rate|percent|percentage|%], closed, corrective"
  credit-flag: "[is] (return|credit note)"
  withheld: "(withholding|withholding tax|tax withheld|wht|tds) [amount|rate|percent|percentage|%]"
  due: "[invoice|total] (amount due|balance|balance due|outstanding|amount outstanding|amount residual|remaining|remaining amount) [signed],
    [invoice|total] (open|outstanding|remaining) balance, total due, unpaid [amount], open amount"
  company-total: "[amount] total signed, base [grand] total,
    [grand|invoice] total [in] (base|company|home|local) currency"
  aside: "*(base|company|home|local) currency*, *margin*, *profit*, *commission*, *purchase price*, *cost price*, cogs, *stock*,
    *list price*, msrp, rrp, *compare at*, *limit*"
  subtotal: "*subtotal*, *sub total*, *untaxed*, net [amount|value|total], taxable (amount|value), tax base"
  grand-total: "(grand|invoice|document|order|final) total, total (payable|invoiced|to pay), (invoice|payable) amount,
    amount to pay, payable, to pay, invoice value, order total amount, requested amount"
  total: "total [amount|price|value|sum|gross], gross [amount], [amount] total in currency [signed]"
  amount: "amount [one column], sum, value, debit [amount]"
  line-amount: "(line|item|row) [net|gross] (amount|total|net|gross|value), (ext|extended) (price|amount)"
  price: "[line] [unit|item|sales|selling|hourly] (price|rate|cost) [each|per unit], unit amount"
  quantity: "[line] [item] (quantity|qty) [ordered|invoiced], hours, units, pcs"
  base-quantity: "[price] base (quantity|qty), price (per|basis), per"
  discount: "*discount*, *rebate*, *coupon*, disc [%|amount]"
  tax: "*tax*, *vat*, *gst*, *(cgst|sgst|igst)*, (btw|moms) [%]"
  shipping: "*shipping*, *freight*, *postage*, *delivery*, *carriage*"
  shipping-tax: "(shipping|freight|delivery) [charge] (tax|vat|gst)*"
  adjustment: "*round*, *rounding*, *adjustment*, *surcharge*, *handling*, *gratuity*, *levy*, *other charges*, *fee[s]*, tip[s]"
  money: "*(amount|total|charge|charges|price|rate|percent|%|duty|credit|quantity|qty|taxes|adjust)*"
  seller: "(seller|sender|vendor|supplier|issuer|from|our|salesperson|owner|user|merchant|created by) [name|email|phone|address|email address],
    company (email|phone|address)"
  harmless: "*(country|city|town|region|province|county|branch|department|location|warehouse|project|category|channel|method|language|weight|latitude|longitude),
    *(terms|terms label|exchange rate|sku|hsn|iban|website|url|link), (billing|shipping|customer|address) state, unit, uom,
    unit measure, sales (person|rep|team), journal, class, template, brand, colo(r|ur), size, score, (first|last) name,
    (account|item|product|customer|client|country) (code|id|no|number), year, month, period,
    (service|delivery|ship|shipping|created|updated|modified|start|end) (date|at|on), created, updated, modified,
    period (start|end), (item|product|customer) type, time zone, *token, currency symbol, (row|line|serial|sr|s) (no|number)"
  date: "*date, date*"
  label: "*(id|no|nr|number|#|code|fax|days|account|address|name|note|notes|memo|reference)"
coding:
  account-code: "[line|item] account code, (gl|ledger|nominal|revenue|income|sales) (account|code) [code|no|number|name], nominal,
    invoice lines account, item account"
  item-code: "[inventory] (item|product) code, item code items, [item|line|lineitem|product] sku"
  tax-code: "[item|line|sales] (tax|vat|gst) code"
  of-charge: "(ship|shipping|freight|discount) [charge] (item|account|class|tax code)"
  tracking: "tracking (option|category), [item|line] class, department, cost (centre|center) [items]"
  exchange-rate: "(exchange|fx|currency|conversion) rate"
  order-number: "(po|p o|purchase order) [no|number|#|ref], (customer|cust|your) (po|order|reference|ref) [no|number]"
  payment-terms: "payment terms label, [payment] terms"
  private-note: "(private|internal) (note|notes|memo)"
  service-start: "service (date|start|start date), period start"
  service-end: "service (end|end date), period end"
  address-line2: "[billing|customer|client] (address|street) [line] 2"
  address-city: "[billing|customer|client] [address] (city|town)"
  address-country: "[billing|customer|client] [address] country"
marks:
  with-tax: "(inc|incl|including|with|after) (tax|vat|gst), gross"
  without-tax: "(ex|exc|excl|excluding|without|before) (tax|vat|gst), net"
  rate: "%, rate, percent, percentage, pct"
  amount: "amount"
  filler: "of, the"
words:
  owed: "open, sent, unsent, not sent, viewed, unpaid, not paid, overdue, past due, due, posted, issued, approved, authori(s|z)ed,
    submitted, awaiting payment, outstanding, pending, final, finali(s|z)ed, pending payment"
  sale: "[sales|customer|tax] invoice, sale[s], out invoice, accrec, standard invoice"
  paid: "[fully|over] paid, paid in full, in payment, settled"
  part-paid: "(partially|partly|part) paid, partial payment"
  cancelled: "void[ed], cancel, canceled, cancelled, reversed, written off, write off"
  credited: "[fully|partially|partly|part] (refunded|credited)"
  credit-note: "[sales|customer] credit (note|memo), out refund, accrec credit"
  perhaps-credit-note: "[sales] return"
  perhaps-on-credit: "credit"
  perhaps-part-paid: "partial"
  other-document: "receipt, payment, purchase, journal [entry], contra, quote, quotation, estimate, proforma [invoice],
    vendor bill, in invoice"
  not-owed: "closed, draft, deleted, returned, bad debt, uncollectible, (pending|awaiting) approval, rejected, disputed,
    *(credit note|credit memo|refund|overpayment|prepayment)*"
  receivable: "*(asset|assets|receivable)*"
  other-side: "*(liabilit|expense|bank)*"
  "yes": "yes, y, true"
  "no": "no, n, false"
