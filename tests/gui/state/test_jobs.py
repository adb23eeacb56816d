import threading

from gui.state.jobs import Latest


def test_work_runs_elsewhere_and_reports_here(workspace, settle):
    threads = []
    workspace.jobs.start(threading.current_thread, lambda worker: threads.extend([worker, threading.current_thread()]))
    settle()
    assert [thread is threading.main_thread() for thread in threads] == [False, True]


def test_of_many_requests_only_the_newest_is_reported(workspace, settle):
    ran, reported = [], []
    latest = Latest(workspace.jobs, reported.append)
    for number in range(5):
        latest.request(lambda number=number: ran.append(number) or number)
    settle()
    assert (ran, reported) == ([0, 4], [4])


def test_closing_stops_work_and_drops_its_outcome(qapp, workspace):
    stop, reported = threading.Event(), []
    workspace.jobs.start(stop.wait, reported.append, stop=stop)
    assert workspace.jobs.close(patience=30)
    qapp.processEvents()
    assert not reported
