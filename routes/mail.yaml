- routeTemplate:
    id: notify-by-mail
    parameters:
      - name: server
      - name: from
      - name: to
    route:
      routeConfigurationId: background-errors
      description: Sends an e-mail when a batch ends or something needs a person
      from:
        uri: timer:notify
        parameters: {period: 2000}
        steps:
          - filter:
              method: {ref: jobs, method: claim}
              steps:
                - split:
                    method: {ref: notifications, method: due}
                    stopOnException: true
                    shareUnitOfWork: true
                    steps:
                      - bean: {ref: notifications, method: compose}
                      - to:
                          uri: "{{server}}"
                          parameters:
                            from: "RAW({{from}})"
                            to: "RAW({{to}})"
                            session: "#mailSession"
                            useHeaderSubject: true
                            contentType: "text/plain;charset=UTF-8"
                      - bean: {ref: notifications, method: markSent}
