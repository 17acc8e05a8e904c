# yaml-language-server: $schema=../provider.schema.json
processor: org.invoicerelay.provider.byl.BylProcessor
example: {base-url: "https://byl.mn", api-key: "${BYL_TOKEN}", project-id: 1}
auth: bearer
currency: MNT
defaults: {max-in-flight: 4, requests-per-second: 5, time-zone: Asia/Ulaanbaatar}
settings:
  project-id: {pattern: '\d+', expects: a project's number}
required-settings: [project-id]
# Not the search by reference: Byl may lack that route, and would then answer 404 to any key.
probe: {operation: invoice.get, id: "1"}
where-to-look: In the project's invoices, by amount, description and time.
webhook: {header: Byl-Signature, invoice: /data/object, when: {/type: invoice.*}}

columns:
  auto_advance: boolean

operations:
  invoice.create:
    call: POST /api/v1/projects/{project-id}/invoices
    request: invoice.request.jslt
    reply: invoice.reply.jslt
    lines: required
    carries: [title, due_date, due_days, customer_id, byl.auto_advance]
    max-length: {reference: 48}
    read-by: invoice.get
    look-up: {get: invoice.find, proves: presence, because: Byl's search by reference is undocumented}
  invoice.get:
    kind: read
    call: GET /api/v1/projects/{project-id}/invoices/{id}
    reply: invoice.reply.jslt
    target: invoice
  invoice.find:
    kind: read
    call: GET /api/v1/projects/{project-id}/invoices/by-client-reference-id/{id}
    reply: invoice.reply.jslt
  invoice.void:
    call: POST /api/v1/projects/{project-id}/invoices/{id}/void
    reply: invoice.reply.jslt
    target: invoice
    read-by: invoice.get
    leaves: void
  invoice.delete:
    call: DELETE /api/v1/projects/{project-id}/invoices/{id}
    target: invoice
    read-by: invoice.get
    leaves: gone
