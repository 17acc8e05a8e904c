# The only way to a provider. One pass through this route is exactly one HTTP request.
- routeTemplate:
    id: call
    parameters:
      - name: account
      - name: baseUrl
    route:
      routeConfigurationId: caller-decides
      description: Sends one request and judges the reply
      from:
        uri: "direct:call-{{account}}"
        steps:
          # Replaces every header with an allow-list, since camel-http would send them all. A form comes ready.
          - process: {ref: authorise}
          - filter:
              simple: "${body} != null && ${header.Content-Type} == null"
              steps:
                - marshal:
                    json: {library: Jackson, objectMapper: relayJson}
          - to:
              uri: "{{baseUrl}}"
              parameters:
                httpClient: "#http-{{account}}"
                throwExceptionOnFailure: false
                copyHeaders: false
                disableStreamCache: true
          - process: {ref: judge}

- routeTemplate:
    id: ask
    parameters:
      - name: account
    route:
      routeConfigurationId: read-errors
      description: Reads from a provider, repeating the request if it fails
      from:
        uri: "direct:ask-{{account}}"
        steps:
          - to: "direct:answer-{{account}}"

- routeTemplate:
    id: answer
    parameters:
      - name: account
    route:
      routeConfigurationId: caller-decides
      description: Turns a passing failure of a read into an exception, for redelivery
      from:
        uri: "direct:answer-{{account}}"
        steps:
          - to: "direct:call-{{account}}"
          - process: {ref: requireAnswer}
