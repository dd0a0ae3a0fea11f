// Loaded into every Node under Wine, where setting a socket's keep-alive delay fails the connection, and with it `fetch`.
process.getBuiltinModule('node:net').Socket.prototype.setKeepAlive = function () {
  return this;
};
