# For an account with look-first. Its dispatcher hands over the next new documents, and claims none of them before this
# route has ended. If the provider cannot answer, the route fails and they wait.
- route:
    id: look-first
    description: Asks the provider whether it has these references already
    routeConfigurationId: caller-decides
    from:
      uri: direct:look-first
      steps:
        - bean: {ref: lookFirst, method: find}
        - split:
            simple: "${body}"
            stopOnException: true
            steps:
              - choice:
                  when:
                    - simple: "${body.same}"
                      steps:
                        - bean: {ref: lookFirst, method: markDuplicate}
                  otherwise:
                    steps:
                      - bean: {ref: lookFirst, method: markConflict}
