# One copy for each account, so that a slow provider delays no other.
# ledger:documents hands over a document only once the intent to send it is on disk, keeps the account's limits, and
# records the outcome that the route decides.
- routeTemplate:
    id: deliver
    parameters:
      - name: account
    route:
      routeConfigurationId: delivery-errors
      description: Maps a document, calls its provider once, and acts on the verdict
      from:
        uri: "ledger:documents:{{account}}"
        steps:
          - process: {ref: mapDocument}
          - to: "direct:call-{{account}}"
          - to: direct:choose-outcome
