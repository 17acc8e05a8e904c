package org.invoicerelay.rig;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** The stand-ins at which a {@link RigTest} has an account. Without this it has all, whose routes every command then starts. */
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
public @interface StandIns {
    String[] value();
}
