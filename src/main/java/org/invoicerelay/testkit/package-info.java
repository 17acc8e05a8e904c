/** For users' route tests. It needs camel-test-spring-junit5 and spring-boot-starter-test. */
@NullMarked
package org.invoicerelay.testkit;

import org.jspecify.annotations.NullMarked;
