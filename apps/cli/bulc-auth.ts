import { login, logout, status } from './auth-commands.js';
import { runProgram } from './program.js';

void runProgram('bulc-auth', {
  login: {
    usage: '[--device] [--no-browser] [--timeout <seconds>]',
    flags: ['device', 'no-browser', 'timeout'],
    run: login,
  },
  status: { usage: '', flags: [], run: status },
  logout: { usage: '', flags: [], run: logout },
});
