# yaml-language-server: $schema=../provider.schema.json
# Tryton over JSON-RPC: every call is a POST to the database's address, and an error is HTTP 200.
example:
  {base-url: "https://erp.example.com/DATABASE", username: billing, api-key: "${TRYTON_PASSWORD}", currency: EUR,
   company: 1, journal: 1, receivable-account: 5, revenue-account: 6, tax-account: 7}
auth: basic
defaults: {max-in-flight: 1, requests-per-second: 0}
# Tryton will not number an invoice that is dated before one which it has numbered.
in-order: true
settings:
  company: {pattern: '\d+', expects: a company's id, names-books: true}
  journal: {pattern: '\d+', expects: a revenue journal's id}
  receivable-account: {pattern: '\d+', expects: an account's id}
  revenue-account: {pattern: '\d+', expects: an account's id}
  tax-account: {pattern: '\d+', expects: an account's id}
  shipping-account: {pattern: '\d+', expects: an account's id}
  discount-account: {pattern: '\d+', expects: an account's id}
  adjustment-account: {pattern: '\d+', expects: an account's id}
required-settings: [username, company, journal, receivable-account, revenue-account]
accounting: true
codes:
  account_code: {list: account.list, default: revenue-account, shipping: shipping-account, discount: discount-account, adjustment: adjustment-account}
  item_code: {list: product.list}
paging: {offset: offset, size: limit, largest: 500}
probe: {operation: invoice.list}
where-to-look: In the customer invoices, drafts included, by reference.

errors:
  # These end the call's transaction with a rollback. Any other error may have come after the commit.
  - {when: {/error/0: [UserError, UserWarning]}, verdict: rejected, message: "{/error/1/0} {/error/1/1}"}
  - {when: {/error/0: ConcurrencyException}, verdict: not_taken, message: "{/error/1/0}"}
  - {when: {/error/0: Database *}, verdict: account_refused, message: "{/error/0}", advice: check base-url}
  - {when: {/error: present}, verdict: unknown, message: "Tryton failed: {/error/0}"}

operations:
  invoice.create:
    lines: required
    requires: [customer_code]
    read-by: invoice.get
    listed-by: invoice.list
    look-up: {list: invoice.list, with: {references: "{references}"}, separator: "\n", proves: absence}
    steps: &steps
      - name: party
        kind: read
        cache: 10m
        call: POST /
        request: party.request.jslt
        reply: record.reply.jslt
        errors:
          - {when: &none {/error: absent, /result: absent, /id: 1}, verdict: rejected, message: Tryton has no party with this customer_code}
          - {when: {/result/0: present, /result/0/addresses: absent}, verdict: rejected, message: the party has no address in Tryton}
      - name: currency
        kind: read
        cache: 10m
        call: POST /
        request: currency.request.jslt
        reply: record.reply.jslt
        errors: [{when: *none, verdict: rejected, message: Tryton does not have this currency}]
      - name: draft
        call: POST /
        request: draft.request.jslt
        reply: record.reply.jslt
        several: &several {most: 50, request: several.request.jslt, reply: several.reply.jslt, atomic: true}
      # One warning would refuse a whole call, so those that a shared call would raise are confirmed ahead of it.
      - {name: confirm_ahead, when: {/draft/past_due: true}, call: POST /, request: confirm.request.jslt, repeat: harmless, several: *several}
      # Posting may raise two warnings about dates, one at a time. Each is confirmed by the name that its error gives.
      - name: post
        call: POST /
        request: post.request.jslt
        reply: post.reply.jslt
        leaves: [posted, paid]
        several: *several
        errors: &warnings
          - when: {/error/0: UserWarning, /error/1/0: [invoice_payment_term_*, "*.invoice_payment_term", "*.invoice_date_future"]}
            verdict: accepted
      - {name: confirm, when: &warned {/post/done: absent}, call: POST /, request: confirm.request.jslt, repeat: harmless}
      - {name: post_2, when: *warned, call: POST /, request: post.request.jslt, reply: post.reply.jslt, leaves: [posted, paid], errors: *warnings}
      - {name: confirm_2, when: &warned-again {/post_2/warning: present}, call: POST /, request: confirm.request.jslt, repeat: harmless}
      - {name: post_3, when: *warned-again, call: POST /, request: post.request.jslt, leaves: [posted, paid]}
      - {name: posted, kind: read, call: POST /, request: posted.request.jslt, reply: invoice.reply.jslt, several: *several}
  invoice.get:
    kind: read
    call: POST /
    request: find.request.jslt
    reply: invoice.reply.jslt
    target: invoice
    errors: [{when: *none, verdict: not_found}]
  invoice.list:
    kind: read
    call: POST /
    request: find.request.jslt
    reply: invoice.reply.jslt
    items: /result
    parameters: [reference]

  credit_note.create:
    lines: required
    requires: [customer_code]
    read-by: credit_note.get
    listed-by: credit_note.list
    look-up: {list: credit_note.list, with: {references: "{references}"}, separator: "\n", proves: absence}
    steps: *steps
  credit_note.get:
    kind: read
    call: POST /
    request: credit.request.jslt
    reply: invoice.reply.jslt
    target: credit_note
    errors: [{when: *none, verdict: not_found}]
  credit_note.list:
    kind: read
    call: POST /
    request: credit.request.jslt
    reply: invoice.reply.jslt
    items: /result
    parameters: [reference]

  account.list: {kind: read, call: POST /, request: accounts.request.jslt, reply: account.reply.jslt, items: /result}
  product.list: {kind: read, call: POST /, request: products.request.jslt, reply: product.reply.jslt, items: /result}
