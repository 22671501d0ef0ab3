/* A mock of a file system that has no locks, such as Lustre mounted with noflock. */
#include <errno.h>
int flock(int fd, int operation) {
    errno = ENOSYS;
    return -1;
}
