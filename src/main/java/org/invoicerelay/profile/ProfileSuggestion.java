package org.invoicerelay.profile;

import java.nio.file.Path;
import java.util.Map;
import org.invoicerelay.document.Column;
import org.invoicerelay.profile.draft.Draft;
import org.invoicerelay.table.ReadLimits;

/** Drafts a profile for an unknown export. */
public final class ProfileSuggestion {
    private ProfileSuggestion() {}

    public static String of(
            Path file, Profile given, Profiles profiles, Map<String, Column> columns, ReadLimits limits) {
        return Draft.of(file, given, profiles, columns, limits);
    }
}
