package org.invoicerelay.source;

import java.time.Clock;
import org.invoicerelay.intake.BatchReader;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.profile.Profiles;
import org.invoicerelay.settings.Home;
import org.invoicerelay.support.RouteCall;
import org.invoicerelay.table.ReadLimits;

/** What every source works with. */
public record SourceServices(
        Home home,
        Ledger ledger,
        BatchReader reader,
        Profiles profiles,
        ReadLimits limits,
        Clock clock,
        RouteCall routes,
        ClassLoader libraries) {
    public Intake intake() {
        return new Intake(routes);
    }
}
