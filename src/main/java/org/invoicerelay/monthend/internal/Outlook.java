package org.invoicerelay.monthend.internal;

import org.invoicerelay.document.Submission;
import org.invoicerelay.intake.DryRun;
import org.invoicerelay.support.UserMessage;
import org.jspecify.annotations.Nullable;

/**
 * What would become of one document if its batch were sent now.
 *
 * @param status {@code new}, or the status that it would get without being sent
 * @param detail how it differs from the earlier document, for a conflict or a look-alike
 * @param finding null for a copy that the dry run leaves out of its sums
 * @param customer its customer at the provider
 */
public record Outlook(
        Submission submission,
        Kind kind,
        String status,
        UserMessage detail,
        DryRun.@Nullable Finding finding,
        CustomerOutlook.Match customer) {
    public enum Kind {
        NEW,
        INVALID,
        /** An earlier copy is pending or in doubt. */
        WAITS_FOR_COPY,
        DUPLICATE,
        CONFLICT,
        LOOK_ALIKE
    }

    public Outlook(Submission submission, Kind kind, String status) {
        this(submission, kind, status, UserMessage.EMPTY);
    }

    public Outlook(Submission submission, Kind kind, String status, UserMessage detail) {
        this(submission, kind, status, detail, null, CustomerOutlook.Match.NONE);
    }

    public Outlook with(DryRun.Finding found, CustomerOutlook.Match match) {
        return new Outlook(submission, kind, status, detail, found, match);
    }
}
