processor: org.invoicerelay.provider.navixy.NavixyProcessor
example: {base-url: "https://api.eu.navixy.com/v2", api-key: "${NAVIXY_HASH}", currency: EUR}
# Navixy allows 50 requests a second for each user and for each address.
defaults: {max-in-flight: 8, requests-per-second: 40}
required-settings: [currency]
paging: {offset: offset, size: limit, largest: 5000, total: /count}
probe: {operation: invoice.list}
# Create returns only an id.
links-come-from: invoice.list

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
