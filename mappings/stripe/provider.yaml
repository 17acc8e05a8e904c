# yaml-language-server: $schema=../provider.schema.json
# Stripe Invoicing: forms in, JSON out, and every amount in minor units.
example: {base-url: "https://api.stripe.com", api-key: "${STRIPE_KEY}", create-customers: true}
auth: bearer
body: form
headers: {Stripe-Version: 2026-07-29.dahlia}
# Test mode allows 25 requests a second, and live mode 100.
defaults: {max-in-flight: 8, requests-per-second: 20, look-first: true}
settings:
  send-email: {pattern: "true|false", expects: true or false, default: false}
  collect: {pattern: "by-invoice|automatically", expects: by-invoice or automatically, default: by-invoice}
  create-as: {pattern: "issued|draft", expects: issued or draft, default: issued}
  shipping-item: {pattern: '\S+', expects: a product's id}
  adjustment-item: {pattern: '\S+', expects: a product's id}
columns:
  collect: [by-invoice, automatically]
codes:
  item_code: {list: [product.list, price.list], join: items.jslt, shipping: shipping-item, adjustment: adjustment-item}
time-zone-from: account.get
# Lists come newest first, whatever is edited.
paging: {cursor: starting_after, size: limit, largest: 100, more: /has_more, stable: true}
probe: {operation: customer.list}
where-to-look: In the dashboard under Invoices, drafts included, by invoice number.

errors:
  - {when: {/error/type: idempotency_error}, verdict: unknown}
  # A 402 is about one payment here, and not about the account.
  - {status: 402, verdict: rejected}
  - {status: [400, 404], when: {/error/code: resource_missing, /error/param: [customer, invoice]}, verdict: rejected}

webhook:
  header: Stripe-Signature
  prefix: v1=
  timestamp: {prefix: t=, tolerance: 5m}
  invoice: /data/object
  when: {/type: invoice.*, /data/object/status: [open, paid, void, uncollectible]}

customers:
  list: customer.list
  search: {list: customer.search, by: [customer_code, customer_name, customer_email], most: 10}
  # Unlike the search, this shows a new customer at once, but it minds the case.
  filters: {customer_email: email}
  create:
    call: POST /v1/customers
    request: customer.request.jslt
    reply: customer.reply.jslt
    idempotency: &key {header: Idempotency-Key, kept: 24h, replays-errors: true}

operations:
  invoice.create:
    lines: required
    max-length: {reference: 26, title: 1500, order_number: 140, private_note: 500}
    read-by: invoice.get
    listed-by: invoice.list
    # Stripe's search may lag by an hour, so only the list proves absence.
    look-up:
      {list: invoice.list, with: {"created[gte]": "{since}"}, proves: absence, empty-draft: [empty],
       per-customer: customer, search: invoice.search, most: 10, separator: "\n"}
    steps:
      - {name: customer, kind: customer}
      - {name: draft, call: POST /v1/invoices, request: draft.request.jslt, reply: invoice.reply.jslt, idempotency: *key}
      - name: lines
        call: "POST /v1/invoices/{id}/add_lines"
        request: lines.request.jslt
        reply: invoice.reply.jslt
        idempotency: *key
        leaves: [draft, open, paid, uncollectible, void]
      - name: finalize
        only-with: &issued {create-as: issued}
        call: "POST /v1/invoices/{id}/finalize"
        request: finalize.request.jslt
        reply: invoice.reply.jslt
        idempotency: *key
        only-if-total-agrees: true
        leaves: [open, paid, uncollectible, void]
      - name: email
        only-with: *issued
        when: {/settings/send-email: true, /draft/is_charged: absent}
        call: "POST /v1/invoices/{id}/send"
        idempotency: *key
        errors:
          - {status: 400, verdict: accepted, advice: "the invoice is issued, but was not e-mailed"}
          - {status: 500, verdict: accepted, advice: "the invoice is issued, but may not have been e-mailed"}
  invoice.void:
    call: "POST /v1/invoices/{id}/void"
    reply: invoice.reply.jslt
    target: invoice
    idempotency: *key
    read-by: invoice.get
    leaves: [void]
  invoice.get: {kind: read, call: "GET /v1/invoices/{id}", reply: invoice.reply.jslt, target: invoice}
  invoice.list:
    {kind: read, call: GET /v1/invoices, reply: invoice.reply.jslt, items: /data, parameters: [customer, status, "created[gte]"]}
  invoice.search:
    kind: read
    call: GET /v1/invoices/search
    request: search.request.jslt
    reply: invoice.reply.jslt
    items: /data
    parameters: [references]
    paging: &results {cursor: page, next: /next_page, size: limit, largest: 100, more: /has_more, stable: true}
    # Accounts in India have no search.
    unconfirmed: true

  credit_note.create:
    lines: required
    requires: [target]
    read-by: credit_note.get
    listed-by: credit_note.list
    look-up: {list: credit_note.list, with: {invoice: "{target}"}, proves: absence}
    steps:
      - {name: invoice, kind: read, call: "GET /v1/invoices/{target}", reply: target.reply.jslt,
         errors: [{status: 404, verdict: rejected, message: "target: Stripe has no such invoice"}]}
      - {name: credit, call: POST /v1/credit_notes, request: credit.request.jslt, reply: credit.reply.jslt, idempotency: *key}
  credit_note.get: {kind: read, call: "GET /v1/credit_notes/{id}", reply: credit.reply.jslt, target: credit_note}
  credit_note.list: {kind: read, call: GET /v1/credit_notes, reply: credit.reply.jslt, items: /data, parameters: [invoice, customer]}

  customer.list: {kind: read, call: GET /v1/customers, reply: customer.reply.jslt, items: /data, parameters: [email]}
  customer.search:
    {kind: read, call: GET /v1/customers/search, request: search.request.jslt, reply: customer.reply.jslt, items: /data,
     parameters: [customer_code, customer_name, customer_email], paging: *results, unconfirmed: true}
  product.list: {kind: read, call: GET /v1/products, reply: item.reply.jslt, items: /data}
  price.list: {kind: read, call: GET /v1/prices, reply: item.reply.jslt, items: /data}
  account.get: {kind: read, call: GET /v1/account, reply: account.reply.jslt}
