package org.invoicerelay.console;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.invoicerelay.ledger.Role;

/** The least role for a route, or for all of a controller's. Without it, a GET needs a viewer and anything else an admin. */
@Target({ElementType.METHOD, ElementType.TYPE})
@Retention(RetentionPolicy.RUNTIME)
@interface Needs {
    Role value();
}
