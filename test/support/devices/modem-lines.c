/* Preloaded, this makes a pseudo-terminal act as Linux's cdc-acm does for an adapter that declares no break.
   Each call about the lines is reported on standard error. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/ioctl.h>

static int levels = TIOCM_DTR | TIOCM_RTS;

static int change_to(int wanted) {
  levels = wanted;
  fprintf(stderr, "port: dtr=%d rts=%d\n", (levels & TIOCM_DTR) != 0, (levels & TIOCM_RTS) != 0);
  return 0;
}

int ioctl(int fd, unsigned long request, ...) {
  va_list rest;
  va_start(rest, request);
  int *bits = va_arg(rest, int *);
  va_end(rest);

  switch (request) {
  case TIOCSBRK:
  case TIOCCBRK:
    fputs("port: break refused\n", stderr);
    errno = EOPNOTSUPP;
    return -1;
  case TIOCMGET:
    fputs("port: read\n", stderr);
    *bits = levels;
    return 0;
  case TIOCMSET:
    return change_to(*bits);
  case TIOCMBIS:
    return change_to(levels | *bits);
  case TIOCMBIC:
    return change_to(levels & ~*bits);
  default:
    return ((int (*)(int, unsigned long, ...))dlsym(RTLD_NEXT, "ioctl"))(fd, request, bits);
  }
}
