// Loaded before each sample, so that none depends on a network or disturbs a service of the machine.
import { Socket } from "node:net";

Socket.prototype.connect = () => {
  console.error("A sample may not open a connection.");
  process.exit(1);
};
