package org.invoicerelay.provider.internal;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.invoicerelay.document.Remote;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Inquiry;

/** The time zone in which a provider's company prints and books its dates. */
public final class CompanyZone {
    private CompanyZone() {}

    /** Empty if the provider does not say, or the key may not ask. */
    public static Optional<ZoneId> of(Account account, Inquiry inquiry) {
        List<Remote> companies = new ArrayList<>();
        try {
            account.mapping().file().timeZoneFrom().ifPresent(read -> {
                if (account.mapping().operation(read).pages() == null) {
                    inquiry.get(read, "").ifPresent(companies::add);
                } else {
                    inquiry.list(read, Map.of(), companies::add);
                }
            });
        } catch (Inquiry.Unanswered e) {
            return Optional.empty();
        }
        return companies.stream()
                .map(company -> String.valueOf(company.text("time_zone")))
                .filter(ZoneId.getAvailableZoneIds()::contains)
                .map(ZoneId::of)
                .findFirst();
    }
}
