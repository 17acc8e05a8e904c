# yaml-language-server: $schema=../provider.schema.json
# Nothing is sent while a file in this folder holds the mark that stands below. Check each such line, and remove its mark.

# The account that init suggests and that mapping test uses.
example: {base-url: "https://api.example.com", api-key: "${API_KEY}"}
# Leave it out if the API takes any currency; the template must then send it.
currency: EUR # GUESS
# Or basic, {header: X-Key}, {field: key}, {oauth2: /oauth/token}.
auth: bearer # GUESS
defaults: {max-in-flight: 4, requests-per-second: 5}

# What the status alone does not say. An unlisted 4xx is a rejection, and anything else an unknown outcome.
# errors:
#   - {when: {/error/code: invalid_customer}, verdict: rejected, message: "{/error/text}"}

operations:
  invoice.create:
    call: POST /invoices # GUESS
    request: invoice.request.jslt
    reply: invoice.reply.jslt
    lines: required
    # Without one of these two, a lost reply is left to a person.
    # idempotency: {header: Idempotency-Key, kept: 24h}
    # look-up: {list: invoice.list, with: {reference: "{reference}"}, proves: presence}
    # With one of these, sync learns of payments.
    # read-by: invoice.get
    # listed-by: invoice.list
  # invoice.get: {kind: read, call: "GET /invoices/{id}", reply: invoice.reply.jslt, target: invoice}
  # invoice.list: {kind: read, call: GET /invoices, reply: invoice.reply.jslt, items: /data, paging: {page: page}}
