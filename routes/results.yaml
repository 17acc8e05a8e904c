- routeTemplate:
    id: sequence
    route:
      routeConfigurationId: background-errors
      description: Releases repeats and dependent rows once what they wait for is decided
      from:
        uri: timer:sequence
        parameters: {delay: 0, period: 100}
        steps:
          - bean: {ref: sequencer, method: advance}

- routeTemplate:
    id: results
    route:
      routeConfigurationId: background-errors
      description: Writes results, receipts and dead letters for each batch that has ended or changed
      from:
        uri: timer:results
        parameters: {delay: 0, period: 100}
        steps:
          - split:
              method: {ref: publisher, method: due}
              steps:
                - to: direct:publish

- route:
    id: publish
    description: Fills in links that only a listing gives, then writes one batch's files
    routeConfigurationId: caller-decides
    from:
      uri: direct:publish
      steps:
        - bean: {ref: sync, method: fillInLinks}
        - to: direct:refresh-results

- routeTemplate:
    id: notify
    route:
      routeConfigurationId: background-errors
      description: Posts a notification when a batch ends or something needs a person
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
                      - bean: {ref: notifications, method: address}
                      - to:
                          uri: http:notification
                          parameters: {httpClient: "#notificationClient", throwExceptionOnFailure: false}
                      - bean: {ref: notifications, method: acknowledge}
