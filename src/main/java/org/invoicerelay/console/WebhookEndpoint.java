package org.invoicerelay.console;

import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import org.invoicerelay.app.Relay;
import org.invoicerelay.ledger.LedgerException;
import org.invoicerelay.payment.Webhooks;
import org.invoicerelay.support.Refusal;
import org.slf4j.LoggerFactory;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
final class WebhookEndpoint {
    private final Webhooks webhooks;

    WebhookEndpoint(Relay relay) {
        this.webhooks = new Webhooks(
                relay.accounts(),
                relay.ledger(),
                relay.clock(),
                (account, id) -> relay.engine()
                        .ifPresent(engine -> engine.changedInvoices().add(account, id)));
    }

    @PostMapping("/webhooks/{account}")
    ResponseEntity<Void> receive(@PathVariable String account, HttpServletRequest request) throws IOException {
        byte[] body = request.getInputStream().readNBytes(Webhooks.LARGEST_BODY + 1);
        if (body.length > Webhooks.LARGEST_BODY) {
            return ResponseEntity.status(HttpStatus.CONTENT_TOO_LARGE).build();
        }
        try {
            return ResponseEntity.status(
                            switch (webhooks.receive(account, request::getHeader, body)) {
                                case ACCEPTED -> HttpStatus.OK;
                                case UNSIGNED -> HttpStatus.UNAUTHORIZED;
                                case MALFORMED -> HttpStatus.BAD_REQUEST;
                            })
                    .build();
        } catch (Refusal | LedgerException e) {
            // The caller may be a stranger, so the cause goes to the log alone.
            LoggerFactory.getLogger(WebhookEndpoint.class).warn("A webhook was not taken: {}", e.getMessage());
            return ResponseEntity.status(HttpStatus.SERVICE_UNAVAILABLE).build();
        }
    }
}
