/** What changes of the fleet and of people have in common. */
package dev.permeate.gateway.application.edit;
