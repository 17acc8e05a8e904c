package org.invoicerelay.intake;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Line;
import org.invoicerelay.document.SourceRow;
import org.invoicerelay.document.Submission;
import org.invoicerelay.document.internal.Coding;
import org.invoicerelay.intake.internal.UncodedDocuments;
import org.invoicerelay.provider.Accounts;
import org.invoicerelay.support.UserMessage;

/**
 * Lets a file that an earlier release sent come back as duplicates. More of it is read now, so its documents would differ, or be
 * held back for codes that nobody looked at then.
 *
 * @param hasTerms whether the file has payment terms, which gave no due date then
 */
record EarlierReading(UncodedDocuments uncoded, Accounts accounts, boolean hasTerms) {
    /** The submission with the document that the earlier release made of the same rows, if it is a copy of one. */
    Submission apply(Submission submission) {
        return uncoded.find(submission.identity())
                .flatMap(earlier -> asReadThen(submission, earlier))
                .map(document -> new Submission(
                        submission.identity(),
                        submission.rows(),
                        document,
                        document.total(),
                        document.countedCustomer(),
                        submission.links(),
                        submission.subject(),
                        UserMessage.EMPTY,
                        Submission.Gaps.NONE,
                        accounts.named(submission.identity().account())
                                .mapping()
                                .effectOf(submission.identity().operation())
                                .forTotal(document.total())))
                .orElse(submission);
    }

    private Optional<Document> asReadThen(Submission submission, UncodedDocuments.Delivered earlier) {
        Document now = submission.document();
        return Stream.ofNullable(now)
                .flatMap(EarlierReading::withoutCoding)
                .filter(earlier.hasCopy())
                .findFirst()
                .or(() -> Optional.ofNullable(earlier.document())
                        .filter(then ->
                                accounts.find(submission.identity().account()).isPresent()
                                        && (now == null || isSameBill(now, then))
                                        && cellsOf(earlier.rows().get()).equals(cellsOf(submission.rows()))));
    }

    /** The same cells can make another bill under other defaults or another customer table. */
    private boolean isSameBill(Document now, Document then) {
        return Objects.equals(now.total(), then.total())
                && Stream.of("customer_id", "customer_code", "issue_date", "due_date", "due_days")
                        .filter(column -> !(hasTerms && column.startsWith("due_")))
                        // A credit note was read without its customer where the provider takes none.
                        .filter(column -> then.customer() != null || !column.startsWith("customer_"))
                        .allMatch(column -> now.fields()
                                .path(column)
                                .asText()
                                .equals(then.fields().path(column).asText()));
    }

    /** The built-in profiles used to read an order number or a private note as the notes. */
    private static Stream<Document> withoutCoding(Document document) {
        List<Line> lines = document.lines().stream()
                .map(line -> new Line(
                        line.description(),
                        line.quantity(),
                        line.unitPrice(),
                        line.gross(),
                        line.discount(),
                        line.discountRate(),
                        line.taxRate(),
                        line.taxAmount(),
                        line.extras().deepCopy().remove(Coding.COLUMNS)))
                .toList();
        return Stream.of("notes", Coding.ORDER_NUMBER, "private_note")
                .filter(notes -> notes.equals("notes") || document.has(notes))
                .map(notes -> {
                    ObjectNode fields =
                            document.fields().deepCopy().remove(Coding.COLUMNS).remove(List.of(Coding.FIELD, "notes"));
                    if (document.has(notes)) {
                        fields.put("notes", document.text(notes));
                    }
                    return new Document(document.identity(), fields, lines, document.receivedOn());
                });
    }

    private static List<List<String>> cellsOf(List<SourceRow> rows) {
        return rows.stream().map(SourceRow::cells).toList();
    }
}
