# A file is first renamed to a place that is its alone. That makes the rest safe to repeat after a crash, and lets
# the same name be dropped again at once. home: is camel-file, rooted in the home folder.
- routeTemplate:
    id: inbox
    route:
      routeConfigurationId: background-errors
      description: Takes each file from the inbox once it has stopped growing
      from:
        uri: home:inbox
        parameters:
          recursive: true
          maxDepth: 2
          filter: "#inboxArrivals"
          pollStrategy: "#inbox"
          sortBy: file:modified
          noop: true
          idempotent: false
          initialDelay: 0
          delay: 250
        steps:
          - bean: {ref: inbox, method: take}

- routeTemplate:
    id: intake
    route:
      routeConfigurationId: background-errors
      description: Reads a taken file into the ledger, then archives it or sets it aside
      from:
        uri: home:inbox/.taken
        parameters:
          recursive: true
          includeHiddenDirs: true
          sortBy: file:name
          noop: true
          idempotent: false
          initialDelay: 0
          delay: 250
        steps:
          - filter:
              method: {ref: inbox, method: claim}
              steps:
                - doTry:
                    steps:
                      - bean: {ref: inbox, method: offer}
                      - to: direct:intake
                      - bean: {ref: inbox, method: archive}
                    doCatch:
                      - exception: [org.invoicerelay.support.Refusal]
                        steps:
                          - bean: {ref: inbox, method: refuse}
