package org.invoicerelay.testkit;

import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.apache.camel.test.spring.junit5.CamelSpringBootTest;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.annotation.Import;
import org.springframework.core.annotation.AliasFor;
import org.springframework.test.annotation.DirtiesContext;

/**
 * Starts the application for each test with a new, temporary ledger, and sends each account's requests to
 * {@code mock:ACCOUNT}. Its real addresses, keys, ledger and sources are not used. See {@link ProviderReplies} and
 * {@link RelayKit}.
 */
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
@Inherited
@CamelSpringBootTest
@SpringBootTest
@DirtiesContext(classMode = DirtiesContext.ClassMode.AFTER_EACH_TEST_METHOD)
@Import(KitConfiguration.class)
public @interface InvoiceRelayTest {
    /** Among the properties, has {@code relay.sources} polled. Point them at servers of the test's own. */
    String WITH_SOURCES = "invoice-relay.test.sources=true";

    @AliasFor(annotation = SpringBootTest.class)
    Class<?>[] classes() default {};

    @AliasFor(annotation = SpringBootTest.class)
    String[] properties() default {};
}
