# yaml-language-server: $schema=../provider.schema.json
processor: org.invoicerelay.provider.billgate.BillgateProcessor
example: {base-url: "https://api.billme.co.th", api-key: "${BILLGATE_KEY}"}
auth: {header: X-API-Key}
currency: THB
# Billgate documents no rate limit.
defaults: {max-in-flight: 4, requests-per-second: 10, time-zone: Asia/Bangkok}
settings:
  receipt-number: {pattern: '.*\{reference}.*', expects: 'a pattern with {reference} in it'}
  tax-invoice-number: {pattern: '.*\{reference}.*', expects: 'a pattern with {reference} in it'}
# The total may ignore a list's filter, so a null next marks the end.
paging: {offset: offset, size: limit, largest: 100, total: /total, next: /next}
probe: {operation: token.check}
where-to-look: In the list of its kind, by number, which is the reference.

columns:
  attachments: list
  customer_type: [individual, corporate]
  alias: text
  branch_number: code
  paid_at: date-time
  reason: text
  metadata: json
  number: code
  from: [invoice, receipt]

operations:
  invoice.create:
    call: POST /v1/invoices
    request: invoice.request.jslt
    reply: document.reply.jslt
    lines: required
    requires: [customer_name, customer_tax_id, customer_phone, customer_email,
               address_line, address_subdistrict, address_district, address_province, address_postcode]
    carries: [issue_date, due_date, due_days, title, notes, withholding_rate, customer_id, billgate.attachments]
    links: {customer_code: "customer?"}
    listed-by: invoice.list
  invoice.list:
    kind: read
    call: GET /v1/invoices
    reply: document.reply.jslt
    items: /data
    parameters: [status, start, end, payment_start, payment_end]
  invoice.get:
    kind: read
    call: GET /v1/invoices/{id}
    reply: document.reply.jslt
    target: invoice
  invoice.history:
    kind: read
    call: GET /v1/invoices/{id}/transition_logs
    target: invoice
    items: /data
    paged: false
  invoice.delete:
    call: DELETE /v1/invoices/{id}
    target: invoice
    read-by: invoice.get
    leaves: gone
  invoice.confirm_paid:
    call: POST /v1/invoices/{id}/paid
    request: payment.request.jslt
    target: invoice
    lines: required
    requires: [billgate.paid_at]
    read-by: invoice.get
    leaves: paid
  # No look-up: the customer may report a payment again, and a repeat would decline that one.
  invoice.decline_payment:
    call: POST /v1/invoices/{id}/decline_payment
    request: decline.request.jslt
    target: invoice
    requires: [billgate.reason]
    carries: [billgate.metadata]

  recurring.create:
    call: POST /v1/recurring_invoices
    request: recurring.request.jslt
    reply: recurring.reply.jslt
    requires: [template, start_date]
    carries: [customer_id, interval, cycles, installments]
    links: {template: template, customer_code: customer}
    max-length: {reference: 24}
    listed-by: recurring.list
  recurring.list:
    kind: read
    call: GET /v1/recurring_invoices
    reply: recurring.reply.jslt
    items: /recurring_invoices
    parameters: [customer_id, template_id, status]
  recurring.get:
    kind: read
    call: GET /v1/recurring_invoices/{id}
    reply: recurring.reply.jslt
    target: recurring
  recurring.cancel:
    call: DELETE /v1/recurring_invoices/{id}
    target: recurring
    read-by: recurring.get
    leaves: [canceled, gone]

  receipt.create:
    call: POST /v1/receipts
    request: receipt.request.jslt
    reply: document.reply.jslt
    target: invoice
    lines: optional
    carries: [issue_date, title, notes, withholding_rate, customer_id, customer_name, customer_tax_id, customer_phone,
              customer_email, address_line, address_subdistrict, address_district, address_province, address_postcode]
    links: {customer_code: "customer?"}
    listed-by: receipt.list
  receipt.list:
    kind: read
    call: GET /v1/receipts
    reply: document.reply.jslt
    items: /data
  receipt.get:
    kind: read
    call: GET /v1/receipts/{id}
    reply: document.reply.jslt
    target: receipt
  receipt.delete:
    call: DELETE /v1/receipts/{id}
    target: receipt
    read-by: receipt.get
    leaves: gone

  tax_invoice.create:
    call: POST /v1/tax_invoices
    request: tax-invoice.request.jslt
    reply: document.reply.jslt
    target: [invoice, receipt]
    lines: optional
    carries: [issue_date, notes, withholding_rate, customer_id, customer_name, customer_tax_id, customer_phone,
              customer_email, address_line, address_subdistrict, address_district, address_province, address_postcode,
              billgate.attachments, billgate.from]
    links: {customer_code: "customer?"}
    listed-by: tax_invoice.list
  tax_invoice.list:
    kind: read
    call: GET /v1/tax_invoices
    reply: document.reply.jslt
    items: /data
  tax_invoice.get:
    kind: read
    call: GET /v1/tax_invoices/{id}
    reply: document.reply.jslt
    target: tax_invoice
  tax_invoice.delete:
    call: DELETE /v1/tax_invoices/{id}
    target: tax_invoice
    read-by: tax_invoice.get
    leaves: gone

  customer.create:
    call: POST /v1/customers
    request: customer.request.jslt
    reply: customer.reply.jslt
    requires: [customer_name, customer_email,
               address_line, address_subdistrict, address_district, address_province, address_postcode]
    carries: [customer_code, customer_tax_id, customer_phone, billgate.customer_type, billgate.alias, billgate.branch_number]
    max-length: {reference: 64, customer_code: 64, customer_name: 140, billgate.alias: 140, customer_phone: 30,
                 address_line: 140, address_subdistrict: 30, address_district: 30, address_province: 30}
    alias: customer_code
  customer.list:
    kind: read
    call: GET /v1/customers
    reply: customer.reply.jslt
    items: /data
    parameters: [customer_code]
  customer.get:
    kind: read
    call: GET /v1/customers/{id}
    reply: customer.reply.jslt
    target: customer
  customer.update:
    call: PUT /v1/customers/{id}
    request: customer.request.jslt
    reply: customer.reply.jslt
    repeat: harmless
    target: customer
    requires: [customer_name, customer_email,
               address_line, address_subdistrict, address_district, address_province, address_postcode]
    carries: [customer_code, customer_tax_id, customer_phone, billgate.customer_type, billgate.alias, billgate.branch_number]
    max-length: {customer_code: 64, customer_name: 140, billgate.alias: 140, customer_phone: 30,
                 address_line: 140, address_subdistrict: 30, address_district: 30, address_province: 30}
  customer.delete:
    call: DELETE /v1/customers/{id}
    target: customer
    read-by: customer.get
    leaves: gone

  template.create:
    call: POST /v1/templates/invoices
    request: template.request.jslt
    reply: template.reply.jslt
    lines: required
    requires: [due_days]
    carries: [title, notes, withholding_rate]
    max-length: {reference: 24}
  template.list:
    kind: read
    call: GET /v1/templates/invoices
    reply: template.reply.jslt
    items: /invoice_templates
  template.get:
    kind: read
    call: GET /v1/templates/invoices/{id}
    reply: template.reply.jslt
    target: template
  template.update:
    call: PUT /v1/templates/invoices/{id}
    request: template.request.jslt
    reply: template.reply.jslt
    repeat: harmless
    target: template
    lines: required
    requires: [due_days]
    carries: [title, notes, withholding_rate, billgate.number]
    max-length: {billgate.number: 24}
  template.delete:
    call: DELETE /v1/templates/invoices/{id}
    target: template
    read-by: template.get
    leaves: gone

  token.check:
    kind: read
    call: GET /v1/tokens/authorized
  token.get:
    kind: token
    call: GET /v1/tokens/access_token
  token.create:
    kind: token-change
    call: POST /v1/tokens/access_token
  token.revoke:
    kind: token-change
    call: POST /v1/tokens/access_token/revoke
