- routeTemplate:
    id: reread
    route:
      routeConfigurationId: background-errors
      description: Reads the invoices that webhooks have named without showing them
      from:
        uri: timer:reread
        parameters: {period: 1000}
        steps:
          - bean: {ref: changedInvoices, method: read}
