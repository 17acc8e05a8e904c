# yaml-language-server: $schema=../provider.schema.json
# Xero's Accounting API. PUT only creates, whereas POST would overwrite an invoice that has the same number.
example:
  {base-url: "https://api.xero.com/api.xro/2.0", client-id: CLIENT-ID, api-key: "${XERO_SECRET}", tenant-id: TENANT-ID,
   currency: GBP, account-code: "200", tax-codes: {"20": OUTPUT2, "5": RROUTPUT, "0": NONE}, create-customers: true, requests-per-day: 1000}
auth:
  oauth2: https://identity.xero.com/connect/token
  consent: https://login.xero.com/identity/connect/authorize
  scope: offline_access accounting.invoices accounting.contacts accounting.settings.read
  company: {setting: tenant-id, list: ../../connections, id: /tenantId, name: /tenantName}
headers: {xero-tenant-id: "{tenant-id}"}
# 60 calls a minute, and five at once. The daily limit depends on the plan.
defaults: {max-in-flight: 4, requests-per-second: 1, look-first: true}
settings:
  tenant-id: {pattern: '[\w-]+', expects: an organisation's id, names-books: true}
  account-code: {listed-by: account.list}
  shipping-account: {listed-by: account.list}
  discount-account: {listed-by: account.list}
  adjustment-account: {listed-by: account.list}
  create-as: {pattern: "issued|draft", expects: issued or draft, default: issued}
  send-email: {pattern: "true|false", expects: true or false, default: false}
  online-link: {pattern: "true|false", expects: true or false, default: false}
required-settings: [tenant-id, account-code]
tax-codes: {default: {"0": NONE}, listed-by: tax_rate.list}
accounting: true
codes:
  account_code: {list: account.list, default: account-code, shipping: shipping-account, discount: discount-account, adjustment: adjustment-account}
  item_code: {list: item.list}
  tax_code: {list: tax_rate.list}
  tracking: {list: tracking.list, join: tracking.jslt}
  branding_theme: {list: theme.list}
time-zone-from: organisation.list
paging: {page: page, size: pageSize, largest: 250, total: /pagination/itemCount, ends-below: 100}
probe: {operation: tax_rate.list}
where-to-look: Under Sales, Invoices, by invoice number, with voided ones shown.

errors:
  - {status: 403, when: {/Detail: Authentication*}, verdict: account_refused, advice: "check tenant-id, or connect the account again"}
  - {status: 400, when: {/Elements/0/ValidationErrors: present}, verdict: rejected,
     message: "{/Elements/0/ValidationErrors/0/Message} {/Elements/0/ValidationErrors/1/Message}"}
  - {status: 400, when: {/Message: present}, verdict: rejected, message: "{/Message}"}

webhook: {header: x-xero-signature, encoding: base64, ids: webhook.jslt}

customers:
  list: contact.list
  search: {list: contact.list, by: [customer_code, customer_name, customer_email], most: 40}
  names-are-unique: true
  create:
    call: PUT /Contacts?summarizeErrors=false
    request: contact.request.jslt
    reply: contact.reply.jslt
    # Xero keeps a key for about six minutes.
    idempotency: &key {header: Idempotency-Key, kept: 5m, replays-errors: true}
    several: &several {most: 50, request: several.request.jslt, reply: several.reply.jslt}
    # A 200 may hold a refused item.
    errors:
      - {when: {/Contacts/0/ValidationErrors: present}, verdict: rejected, message: "{/Contacts/0/ValidationErrors/0/Message}"}

operations:
  invoice.create:
    lines: required
    max-length: {reference: 255, title: 255, order_number: 255}
    formats: &formats
      reference: {pattern: '[^,"\\]+', expects: "free of commas, quotation marks and backslashes, by which Xero cannot search"}
    read-by: invoice.get
    listed-by: invoice.list
    look-up: {list: invoice.list, with: {InvoiceNumbers: "{references}"}, proves: absence}
    steps:
      - {name: customer, kind: customer}
      - name: invoice
        call: PUT /Invoices?summarizeErrors=false
        request: invoice.request.jslt
        reply: invoice.reply.jslt
        idempotency: *key
        several: *several
        errors: &refused-invoice
          - {when: {/Invoices/0/ValidationErrors: present}, verdict: rejected,
             message: "{/Invoices/0/ValidationErrors/0/Message} {/Invoices/0/ValidationErrors/1/Message}"}
          - {when: {/Invoices/0/StatusAttributeString: ERROR}, verdict: rejected}
      - {name: link, only-with: &issued {create-as: issued}, when: {/settings/online-link: true}, kind: read,
         call: "GET /Invoices/{id}/OnlineInvoice", reply: link.reply.jslt}
      - name: email
        only-with: *issued
        when: {/settings/send-email: true}
        call: "POST /Invoices/{id}/Email"
        request: email.request.jslt
        only-if-total-agrees: true
        idempotency: *key
        errors:
          - {status: 400, verdict: accepted, message: "{/Message}", advice: "the invoice is issued, but was not e-mailed"}
          - {status: 500, verdict: accepted, advice: "the invoice is issued, but may not have been e-mailed"}
  invoice.void:
    call: "POST /Invoices/{id}"
    request: void.request.jslt
    reply: invoice.reply.jslt
    target: invoice
    idempotency: *key
    errors: *refused-invoice
    read-by: invoice.get
    leaves: [voided]
  invoice.get:
    kind: read
    call: "GET /Invoices/{id}"
    reply: invoice.reply.jslt
    target: invoice
    errors: &absent [{status: 404, matches: resource you're looking for, verdict: not_found}]
  invoice.link: {kind: read, call: "GET /Invoices/{id}/OnlineInvoice", reply: link.reply.jslt, target: invoice, errors: *absent}
  invoice.list:
    kind: read
    # Sales only: a supplier's bill may have the same number. Without an order, a payment would move an invoice between pages.
    call: GET /Invoices?where=Type%3D%3D%22ACCREC%22&order=InvoiceID
    reply: invoice.reply.jslt
    items: /Invoices
    changed-since: &changed {header: If-Modified-Since}
    parameters: [InvoiceNumbers, Statuses, ContactIDs]

  credit_note.create:
    lines: required
    max-length: {reference: 255, title: 255, order_number: 255}
    formats: *formats
    read-by: credit_note.get
    listed-by: credit_note.list
    look-up: {list: credit_note.list, with: {number: "{reference}"}, proves: absence}
    steps:
      - {name: customer, kind: customer}
      - {name: invoice, when: &targeted {/ids/target_invoice: present}, kind: read, call: "GET /Invoices/{target}", reply: invoice.reply.jslt,
         errors: [{status: 404, verdict: rejected, message: "target: Xero has no such invoice"}]}
      - name: credit
        call: PUT /CreditNotes?summarizeErrors=false
        request: credit.request.jslt
        reply: credit.reply.jslt
        idempotency: *key
        errors:
          - {when: {/CreditNotes/0/ValidationErrors: present}, verdict: rejected,
             message: "{/CreditNotes/0/ValidationErrors/0/Message} {/CreditNotes/0/ValidationErrors/1/Message}"}
          - {when: {/CreditNotes/0/StatusAttributeString: ERROR}, verdict: rejected}
      # A draft cannot be allocated.
      - {name: target, only-with: *issued, when: *targeted, kind: read, call: "GET /Invoices/{target}", reply: target.reply.jslt}
      - name: allocate
        when: &owed {/target/target_is_owed: true}
        call: "PUT /CreditNotes/{id}/Allocations?summarizeErrors=false"
        request: allocation.request.jslt
        only-if-total-agrees: true
        idempotency: *key
        leaves: [allocated]
        errors:
          - {when: {/Allocations/0/ValidationErrors: present}, verdict: rejected, message: "{/Allocations/0/ValidationErrors/0/Message}"}
      - {name: allocated, when: *owed, kind: read, call: "GET /CreditNotes/{id}", reply: credit.reply.jslt}
  credit_note.get: {kind: read, call: "GET /CreditNotes/{id}", reply: credit.reply.jslt, target: credit_note, errors: *absent}
  credit_note.list:
    {kind: read, call: "GET /CreditNotes?order=CreditNoteID", request: credits.request.jslt, reply: credit.reply.jslt, items: /CreditNotes,
     changed-since: *changed, parameters: [number]}

  contact.list:
    kind: read
    call: GET /Contacts?includeArchived=true&order=ContactID
    request: contacts.request.jslt
    parameters: [customer_code, customer_name, customer_email]
    reply: contact.reply.jslt
    items: /Contacts
    paging: {page: page, size: pageSize, largest: 1000, total: /pagination/itemCount, ends-below: 100}
  account.list: {kind: read, call: GET /Accounts, reply: account.reply.jslt, items: /Accounts, paged: false}
  tax_rate.list: {kind: read, call: GET /TaxRates, reply: tax-rate.reply.jslt, items: /TaxRates, paged: false}
  item.list: {kind: read, call: GET /Items, reply: item.reply.jslt, items: /Items, paged: false}
  tracking.list: {kind: read, call: "GET /TrackingCategories?includeArchived=true", reply: tracking.reply.jslt, items: /TrackingCategories, paged: false}
  theme.list: {kind: read, call: GET /BrandingThemes, reply: theme.reply.jslt, items: /BrandingThemes, paged: false}
  organisation.list: {kind: read, call: GET /Organisation, reply: organisation.reply.jslt, items: /Organisations, paged: false}
