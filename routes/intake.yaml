# Every batch enters the ledger here: from the inbox, SFTP, a table, send, the console and invoice-relay:submit.
# Rows stream through, and nothing of a batch can be sent before all of it is stored.
- route:
    id: batch-intake
    description: Reads a file or some rows, and stores their documents as one batch
    routeConfigurationId: caller-decides
    from:
      uri: direct:intake
      steps:
        - bean: {ref: intakeSteps, method: findEarlier}
        - filter:
            simple: "${body} is 'org.invoicerelay.admitting.Offer'"
            steps:
              - bean: {ref: intakeSteps, method: findDialect}
              - filter:
                  simple: "${header.dialect} == 'csv'"
                  steps:
                    - unmarshal:
                        custom: {ref: csvOfFile}
              - bean: {ref: intakeSteps, method: group}
              - bean: {ref: intakeSteps, method: validate}
              - bean: {ref: intakeSteps, method: admit}
