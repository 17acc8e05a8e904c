package org.invoicerelay.busy;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Dates are printed and booked in the company's own time zone. */
class TimeZoneTest extends BusyCompany {
    @AtEach
    void doctorSaysWhenTheCompanyIsInAnother(String type) {
        rig.only(type);

        assertThat(rig.run("doctor").exits(0).out()).contains("set time-zone: Europe/London");
    }

    @Test
    void stripeGetsATimeThatFallsOnTheDayThere() {
        ZoneId auckland = ZoneId.of("Pacific/Auckland");
        rig.accounts("time-zone", auckland);

        rig.send(
                        "provider,reference,customer_id,currency,issue_date,due_date,unit_price\nstripe,N-1,cus_22,NZD,2020-01-15,2099-01-31,10\n")
                .exits(0);

        assertThat(Stream.of("effective_at", "due_date")
                        .map(rig.invoices("stripe").get(0)::path)
                        .map(time -> LocalDate.ofInstant(Instant.ofEpochSecond(time.asLong()), auckland)
                                .toString()))
                .containsExactly("2020-01-15", "2099-01-31");
    }
}
