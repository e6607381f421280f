# Runs the test's script in the booted machine, leaves the outcome for the host, and switches off.
export PATH=/usr/local/bin:/usr/bin:/usr/sbin HOME=/root LANG=C.UTF-8 PHOTON_TEST_MACHINE=1
# Ctrl+Alt+Del sends this to the first process.
trap : INT

sh /exchange/script </dev/null >>/exchange/output 2>&1
echo $? >/exchange/exit-code

echo o >/proc/sysrq-trigger
# Switching off takes a moment, and the kernel would panic if this were to end first.
while :; do sleep 60; done
