# Every attempt comes here with its verdict, whether its document had a call to itself or shared one.
- route:
    id: choose-outcome
    description: Acts on the verdict on one document
    routeConfigurationId: caller-decides
    from:
      uri: direct:choose-outcome
      steps:
        - choice:
            when:
              - simple: "${header.verdict} == 'accepted'"
                steps:
                  - process: {ref: markDelivered}
              - simple: "${header.verdict} == 'rejected'"
                steps:
                  - to: direct:dead-letter
              - simple: "${header.verdict} == 'unknown'"
                steps:
                  - to: direct:unknown-outcome
            otherwise:
              steps:
                - to: direct:retry
