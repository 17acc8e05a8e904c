package org.invoicerelay.autoconfigure;

import org.invoicerelay.support.Refusal;
import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;

/** Gives a host's operator the cause in place of a stack trace. */
final class RefusalAnalyzer extends AbstractFailureAnalyzer<Refusal> {
    @Override
    protected FailureAnalysis analyze(Throwable failure, Refusal refusal) {
        return new FailureAnalysis(
                "Invoice Relay: " + String.valueOf(refusal.getMessage()).replaceFirst("^relay.yaml: ", ""),
                null,
                refusal);
    }
}
