# sftp-<source>: is camel-ftp with that source's address, credentials and known hosts, which are kept out of URIs.
- routeTemplate:
    id: sftp-source
    parameters:
      - name: source
      - name: every
    route:
      routeConfigurationId: caller-decides
      description: Takes whole files from a server, and moves each aside once the ledger holds it
      from:
        uri: "sftp-{{source}}:batches"
        parameters:
          filter: "#arrivals-{{source}}"
          pollStrategy: "#source-{{source}}"
          exceptionHandler: "#source-{{source}}"
          sortBy: file:modified
          move: "${exchangeProperty.moveTo}"
          initialDelay: 0
          delay: "{{every}}"
        steps:
          - bean: {ref: "source-{{source}}", method: download}
          - doTry:
              steps:
                - bean: {ref: "source-{{source}}", method: offer}
                - to: direct:intake
                - bean: {ref: "source-{{source}}", method: archive}
              doCatch:
                - exception: [org.invoicerelay.support.Refusal]
                  steps:
                    - bean: {ref: "source-{{source}}", method: refuse}
                    - to: "direct:upload-{{source}}"

- routeTemplate:
    id: sftp-results
    parameters:
      - name: source
      - name: every
    route:
      routeConfigurationId: background-errors
      description: Sends results and dead letters back, the summary last
      from:
        uri: "timer:results-{{source}}"
        parameters: {period: "{{every}}"}
        steps:
          - filter:
              method: {ref: jobs, method: claim}
              steps:
                - split:
                    method: {ref: "source-{{source}}", method: resultsDue}
                    streaming: true
                    stopOnException: true
                    steps:
                      - bean: {ref: "source-{{source}}", method: address}
                      - to: "direct:upload-{{source}}"
                      - bean: {ref: "source-{{source}}", method: uploaded}

- routeTemplate:
    id: sftp-upload
    parameters:
      - name: source
    route:
      routeConfigurationId: caller-decides
      description: Uploads one file under a temporary name, then renames it
      from:
        uri: "direct:upload-{{source}}"
        steps:
          - to:
              uri: "sftp-{{source}}:results"
              parameters: {tempPrefix: .part-, eagerDeleteTargetFile: false}
