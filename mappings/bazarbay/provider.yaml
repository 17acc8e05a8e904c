# yaml-language-server: $schema=../provider.schema.json
processor: org.invoicerelay.provider.bazarbay.BazarbayProcessor
example: {base-url: "https://bpapi.bazarbay.site/api", api-key: "${BAZARBAY_KEY}"}
auth: {header: X-API-Key}
currency: KZT
# Bazarbay allows 60 requests a minute.
defaults: {max-in-flight: 2, requests-per-second: 1, time-zone: Asia/Almaty}
paging: {page: page, size: per_page, largest: 100, total: [/meta/total, /total]}
probe: {operation: recurring.list}
where-to-look: In the recurring invoices, by the customer's phone and the amount.
errors:
  - {status: 429, verdict: throttled, wait: /retry_after}

columns:
  webhook_id: integer

operations:
  recurring.create:
    call: POST /recurring-invoices
    request: recurring.request.jslt
    reply: recurring.reply.jslt
    lines: required
    requires: [customer_phone, interval]
    carries: [title, start_date, end_date, bazarbay.webhook_id]
    listed-by: recurring.list
  recurring.list:
    kind: read
    call: GET /recurring-invoices
    reply: recurring.reply.jslt
    items: /data
    parameters: [status]
  recurring.get:
    kind: read
    call: GET /recurring-invoices/{id}
    reply: recurring.reply.jslt
    target: recurring
  recurring.update:
    call: PUT /recurring-invoices/{id}
    request: recurring.request.jslt
    reply: recurring.reply.jslt
    repeat: harmless
    target: recurring
    lines: optional
    carries: [title, interval]
  recurring.pause:
    call: POST /recurring-invoices/{id}/pause
    reply: recurring.reply.jslt
    target: recurring
    read-by: recurring.get
    leaves: paused
  recurring.resume:
    call: POST /recurring-invoices/{id}/resume
    reply: recurring.reply.jslt
    target: recurring
    read-by: recurring.get
    leaves: active
  recurring.cancel:
    call: POST /recurring-invoices/{id}/cancel
    reply: recurring.reply.jslt
    target: recurring
    read-by: recurring.get
    leaves: cancelled
  # Each repeat of these two would charge, or skip, once more, and neither can be looked up.
  recurring.bill_now:
    call: POST /recurring-invoices/{id}/bill-now
    target: recurring
  recurring.skip_period:
    call: POST /recurring-invoices/{id}/skip-period
    target: recurring
