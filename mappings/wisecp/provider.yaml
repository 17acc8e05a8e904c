# yaml-language-server: $schema=../provider.schema.json
processor: org.invoicerelay.provider.wisecp.WisecpProcessor
title: WISECP
example: {base-url: "https://billing.example.com/api", api-key: "${WISECP_KEY}"}
auth: {header: Apikey}
defaults: {max-in-flight: 4, requests-per-second: 0, time-zone: Europe/Istanbul}
settings:
  tax-rate: {pattern: '\d{1,2}(\.\d+)?', expects: the per cent that the installation adds}
  taxation-type: {pattern: exclusive|inclusive, expects: exclusive or inclusive}

paging: {page: page, size: limit, largest: 50, total: /total}
# An installation may lack the list, so a probe can show only that the server answers.
probe: {path: /}
where-to-look: In the customer's invoices. The staff notes start with the reference.

columns:
  status: [unpaid, pending, paid, refunded, cancelled]
  notification: boolean
  formalize: boolean
  formalize_file: text
  created_at: date-time
  payment_date: date-time
  refund_date: date-time
  payment_method: text
  payment_method_data: json
  payment_method_commission: money
  payment_method_commission_rate: percent
  send_bill_to_address: money
  exchange: number
line-columns:
  order_id: integer
  item_due_date: date-time
  attributes: json
  discount_type: [promotion, coupon, dealership]
  discount_description: text
  discount_dkey: text

operations:
  invoice.create:
    call: POST /Billing/CreateInvoice
    request: invoice.request.jslt
    reply: invoice.reply.jslt
    lines: required
    requires: [customer_id]
    carries: [issue_date, due_date, due_days, title, notes, wisecp.*]
    listed-by: invoice.list
  invoice.list:
    kind: read
    unconfirmed: true
    call: GET /Billing/GetInvoices
    reply: invoice.reply.jslt
    items: /data
    parameters: ["filter[due_date_from]", "filter[due_date_to]", "filter[created_at_from]", "filter[created_at_to]"]
