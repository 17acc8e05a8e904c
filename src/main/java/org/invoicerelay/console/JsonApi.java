package org.invoicerelay.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.Optional;
import org.invoicerelay.app.Relay;
import org.invoicerelay.document.internal.ApprovalNotice;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.ledger.LedgerException;
import org.invoicerelay.results.ResultRow;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Refusal;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.server.ResponseStatusException;

/** What the API's controllers share. */
abstract class JsonApi {
    static final String SOURCE = "api";
    static final int PAGE = 500;

    final Relay relay;
    final Ledger ledger;

    JsonApi(Relay relay) {
        this.relay = relay;
        this.ledger = relay.ledger();
    }

    @ExceptionHandler({Refusal.class, LedgerException.class, ResponseStatusException.class})
    ResponseEntity<byte[]> refused(RuntimeException failure) {
        if (failure instanceof ResponseStatusException stated) {
            return json(
                    ResponseEntity.status(stated.getStatusCode()),
                    Json.object().put("error", requireNonNullElse(stated.getReason(), "not found")));
        }
        return json(
                ResponseEntity.status(failure instanceof Refusal ? 422 : 503),
                Json.object().put("error", failure.getMessage()));
    }

    ObjectNode summary(Batch batch) {
        Optional<ApprovalNotice> notice = relay.approvalNoticeOf(batch);
        return ResultRow.summary(ledger, batch, ledger.batches().tally(batch.id()))
                .put("finished", ledger.batches().busyAccounts(batch.id()).isEmpty())
                .put("stopped_by", batch.stoppedBy())
                .put("approval_reason", notice.map(ApprovalNotice::reason).orElse(batch.approvalReason()))
                .put("approved_by", batch.approvedBy())
                .put("at_stake", notice.map(ApprovalNotice::effects).orElse(null))
                .put("seal", notice.map(ApprovalNotice::token).orElse(null));
    }

    ResponseEntity<byte[]> accepted(Batch batch, HttpServletRequest request) {
        return json(
                ResponseEntity.accepted()
                        .location(URI.create(request.getContextPath() + "/api/batches/" + batch.name())),
                summary(batch));
    }

    Batch named(String name) {
        return Pages.batch(relay, name);
    }

    static InputStream fileIn(HttpServletRequest request) throws IOException {
        if (requireNonNullElse(request.getContentType(), "").matches("(?i)(multipart/|application/x-www-form).*")) {
            throw new ResponseStatusException(
                    HttpStatus.UNSUPPORTED_MEDIA_TYPE,
                    "send the file itself as the body, as text/csv or application/octet-stream");
        }
        return request.getInputStream();
    }

    static JsonNode jsonIn(HttpServletRequest request) throws IOException {
        JsonNode body = Json.readIfValid(new String(request.getInputStream().readNBytes(4 << 20), UTF_8));
        if (!body.isObject()) {
            throw new Refusal("the body must be a JSON object of at most 4 MB");
        }
        return body;
    }

    static ResponseEntity<byte[]> ok(Object body) {
        return json(ResponseEntity.ok(), body);
    }

    /** Written by the product's own mapper, which keeps amounts exact. */
    static ResponseEntity<byte[]> json(ResponseEntity.BodyBuilder reply, Object body) {
        return reply.contentType(MediaType.APPLICATION_JSON)
                .body(Json.write(body).getBytes(UTF_8));
    }
}
