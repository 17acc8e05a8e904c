# yaml-language-server: $schema=../provider.schema.json
processor: org.invoicerelay.provider.navixy.NavixyProcessor
example: {base-url: "https://api.eu.navixy.com/v2", api-key: "${NAVIXY_HASH}", currency: EUR}
auth: {field: hash}
# Navixy allows 50 requests a second for each user and for each address.
defaults: {max-in-flight: 8, requests-per-second: 40, address-requests-per-second: 40}
required-settings: [currency]
paging: {offset: offset, size: limit, largest: 5000, total: /count}
probe: {operation: invoice.list}
where-to-look: In that user's bills, by sum and time. A bill shows no reference.
# Create returns only an id.
links-come-from: invoice.list

errors:
  - when: {/success: false, /status/code: [2, 3, 4, 11, 12, 13, 101, 111, 112, 222, 236]}
    verdict: account_refused
    message: &words "Navixy error {/status/code}: {/status/description}"
  - {when: {/success: false, /status/code: [5, 7]}, verdict: rejected, message: *words}
  - {when: {/success: false, /status/code: 15}, verdict: throttled, message: *words}
  - {when: {/success: false, /status/code: [8, 14]}, verdict: not_taken, message: *words}
  - {when: {/success: false, /status/code: [1, 6]}, verdict: unknown, message: *words}
  - {when: {/success: false, /status/code: present}, status: 4xx, verdict: rejected, message: *words}
  - {when: {/success: false, /status/code: present}, verdict: unknown, message: *words}

columns:
  payer: text

operations:
  invoice.create:
    call: POST /bill/create
    request: invoice.request.jslt
    reply: invoice.reply.jslt
    lines: required
    carries: [customer_name, title, navixy.payer]
    listed-by: invoice.list
  invoice.list:
    kind: read
    call: POST /bill/list
    request: list.request.jslt
    reply: invoice.reply.jslt
    items: /bills
