package com.example.erpbridge;

import org.apache.camel.builder.RouteBuilder;
import org.springframework.stereotype.Component;

@Component
class BillingRoutes extends RouteBuilder {
    @Override
    public void configure() {
        // All rows in one message, so that no invoice is split. After a crash between the two steps, the same rows
        // are submitted again, and come back as duplicates.
        from("sql:SELECT * FROM line_to_bill?useIterator=false&initialDelay=0&delay={{erp.poll-millis}}")
                .routeId("submit-invoices")
                .to("invoice-relay:submit?set.provider=byl")
                .split(body())
                .to("sql:UPDATE invoice SET submitted = TRUE WHERE number = :#reference");

        // An event may come twice, so these updates are safe to repeat.
        from("invoice-relay:events?name=erp-outcomes&types=delivered,conflict,invalid,rejected,failed,in_doubt")
                .routeId("record-outcomes")
                .to("sql:UPDATE invoice SET outcome = :#status, remark = :#message, pay_url = COALESCE(:#url, pay_url)"
                        + " WHERE number = :#reference");

        from("invoice-relay:events?name=erp-payments&types=paid")
                .routeId("record-payments")
                .autoStartup("{{erp.record-payments}}")
                .log("${body[reference]} is paid: ${body[total]} ${body[currency]}")
                .to("sql:UPDATE invoice SET paid_amount = :#total WHERE number = :#reference");
    }
}
