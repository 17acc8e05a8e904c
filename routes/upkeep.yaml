- routeTemplate:
    id: sync
    parameters:
      - name: every
    route:
      routeConfigurationId: background-errors
      description: Refreshes payment status and writes the reconciliation report
      from:
        uri: timer:sync
        parameters: {delay: "{{every}}", period: "{{every}}"}
        steps:
          - bean: {ref: sync, method: runScheduled}

- routeTemplate:
    id: follow-up
    route:
      routeConfigurationId: background-errors
      description: Issues receipts and tax invoices for invoices that have turned paid
      from:
        uri: timer:follow-up
        parameters: {period: 1000}
        steps:
          - bean: {ref: followUps, method: issue}

- routeTemplate:
    id: tidy
    route:
      routeConfigurationId: background-errors
      description: Removes batches that a crash left half-stored, and applies the retention setting
      from:
        uri: timer:tidy
        parameters: {delay: 0, period: 10000}
        steps:
          - bean: {ref: jobs, method: tidy}
