# yaml-language-server: $schema=../provider.schema.json
processor: org.invoicerelay.provider.apipay.ApipayProcessor
title: ApiPay
example: {base-url: "https://api.apipay.kz/api/v1", api-key: "${APIPAY_KEY}"}
auth: {header: X-API-Key}
currency: KZT
# ApiPay allows 200 requests a minute.
defaults: {max-in-flight: 4, requests-per-second: 3, time-zone: Asia/Almaty}
settings:
  kaspi-connection-id: {pattern: '\d{1,18}', expects: a connection's number}
  test-mode: {pattern: true|false, expects: true or false}
paging: {page: page, size: per_page, largest: 100, total: [/total, /meta/total]}
probe: {operation: invoice.list}
where-to-look: In the invoices or subscriptions; search for the reference.
webhook:
  {header: X-Webhook-Signature, prefix: sha256=, invoice: /invoice, when: {/event: [invoice.status_changed, invoice.refunded]}}

errors:
  - status: [4xx, 5xx]
    when: {/error_code or /error: [tariff_limit_reached, kyc_daily_limit_reached, kaspi_session_expired, kaspi_session_invalid,
                                   kaspi_session_not_configured, organization_required, sandbox_invoice_limit]}
    verdict: account_refused
  - status: [4xx, 5xx]
    when: {/error_code or /error: connection_ambiguous}
    verdict: account_refused
    advice: set the account's kaspi-connection-id
  - status: [4xx, 5xx]
    when: {/error_code or /error: recipient_fanout_exceeded}
    verdict: account_refused
    advice: this is an anti-fraud stop, so ask ApiPay's support
  - {status: [4xx, 5xx], when: {/error_code or /error: outstanding_recipient_limit}, verdict: rejected}
  - {status: [4xx, 5xx], when: {/error_code or /error: invoices_disabled}, verdict: not_taken}
  - {status: [4xx, 5xx], when: {/error_code or /error: subscription_busy}, verdict: not_taken, wait: 1m}
  # An invoice with this reference exists. Whether it is this bill is for the look-up to say.
  - {status: [4xx, 5xx], when: {/error_code or /error: duplicate_idempotency_key}, verdict: unknown, id: /invoice_id}
  # This fault of the account has no documented code.
  - status: 4xx
    matches: (?i)organi[sz]ation.*(not[ _]verified|unverified)|unverified.*organi[sz]ation
    verdict: account_refused

columns:
  started_at: date
  billing_day: integer
  billing_day_from_end: integer
  billing_time: text
  bill_immediately: boolean
  bill_until_paid: boolean
  max_retry_attempts: integer
  retry_interval_hours: integer
  grace_period_days: integer
  metadata: json
  billing_period_start: date

operations:
  invoice.create:
    call: POST /invoices
    request: invoice.request.jslt
    reply: invoice.reply.jslt
    lines: required
    requires: [customer_phone]
    carries: [title, notes, customer_tax_id]
    max-length: {reference: 191}
    listed-with: {origin: apipay}
    listed-by: invoice.list
  invoice.list:
    kind: read
    call: GET /invoices
    reply: invoice.reply.jslt
    items: /data
    parameters: [search, "status[]", date_from, date_to, origin]
  invoice.get:
    kind: read
    call: GET /invoices/{id}
    reply: invoice.reply.jslt
    target: invoice
  invoice.cancel:
    call: POST /invoices/{id}/cancel
    reply: cancel.reply.jslt
    target: invoice
    read-by: invoice.get
    leaves: [cancelling, cancelled]

  recurring.create:
    call: POST /subscriptions
    request: recurring.request.jslt
    reply: recurring.reply.jslt
    lines: required
    requires: [customer_phone, interval]
    carries: [title, customer_name, customer_tax_id, start_date, cycles, apipay.started_at, apipay.bill_immediately,
              apipay.billing_day, apipay.billing_day_from_end, apipay.billing_time, apipay.bill_until_paid,
              apipay.max_retry_attempts, apipay.retry_interval_hours, apipay.grace_period_days, apipay.metadata]
    max-length: {customer_name: 255}
    listed-by: recurring.list
  recurring.list:
    kind: read
    call: GET /subscriptions
    reply: recurring.reply.jslt
    items: /data
    parameters: [status, phone_number, external_subscriber_id]
  recurring.get:
    kind: read
    call: GET /subscriptions/{id}
    reply: recurring.reply.jslt
    target: recurring
  recurring.update:
    call: PUT /subscriptions/{id}
    request: recurring.request.jslt
    reply: recurring.reply.jslt
    repeat: harmless
    target: recurring
    lines: optional
    carries: [title, customer_name, customer_tax_id, cycles,
              apipay.billing_day, apipay.billing_day_from_end, apipay.billing_time, apipay.bill_until_paid,
              apipay.max_retry_attempts, apipay.retry_interval_hours, apipay.grace_period_days, apipay.metadata]
    max-length: {customer_name: 255}
  recurring.pause:
    call: POST /subscriptions/{id}/pause
    reply: recurring.reply.jslt
    target: recurring
    read-by: recurring.get
    leaves: paused
  recurring.resume:
    call: POST /subscriptions/{id}/resume
    reply: recurring.reply.jslt
    target: recurring
    read-by: recurring.get
    leaves: active
  recurring.cancel:
    call: POST /subscriptions/{id}/cancel
    reply: recurring.reply.jslt
    target: recurring
    read-by: recurring.get
    leaves: cancelled
  # It names its period, so a repeat skips no other.
  recurring.skip_period:
    call: POST /subscriptions/{id}/skip-period
    request: skip.request.jslt
    reply: recurring.reply.jslt
    repeat: harmless
    target: recurring
    requires: [apipay.billing_period_start]
