(** Runs the checker on the committed certificate. *)

From Coq Require Import QArith Reals List Lia Lra.
From PPIGD Require Import Statements CertificateStatements Recurrence Checker Soundness.
Import ListNotations.
Open Scope R_scope.

(** The kernel does the run, once. Only if that fails is it done again, to name the entries at fault. *)
Lemma certificate_accepted : rejected certificate = [].
Proof.
  tryif abstract vm_cast_no_check (eq_refl (@nil constant)) then idtac else
    let faults := eval vm_compute in (rejected certificate) in
    fail "certificates/constants.txt has an upper end that is too low, or too tight to check, for" faults.
Qed.

Theorem certified_constants_holds : certified_constants.
Proof. split; [reflexivity |]. intros c upper. apply none_rejected, certificate_accepted. Qed.

Lemma certified_bound c : In c (constants_up_to 12) -> upper_bound c (certified c).
Proof.
  intros Hc. apply certified_constants_holds.
  change certificate with (map (fun c => (c, certified c)) (constants_up_to 12)).
  now apply (in_map (fun c => (c, certified c))).
Qed.

Theorem certified_lookups_holds : certified_lookups.
Proof.
  intros N HN. split; [intros q Hq; apply (certified_bound (Peano N q)) | apply (certified_bound (Lebesgue N))].
  all: apply in_flat_map; exists N; rewrite in_app_iff, in_seq; split; [lia |].
  - left. apply in_map, in_seq. lia.
  - right. now left.
Qed.

Theorem sharp_constants_holds : sharp_constants.
Proof.
  repeat split.
  1-5: eapply error_constant_weaken; [apply certified_lookups_holds; lia |].
  6-7: eapply lebesgue_constant_weaken; [apply certified_lookups_holds; lia |].
  all: apply (Qreals.Qle_Rle _ (_ # _)); easy.
Qed.

(** The checker can say no. The true constants here are 0.06415..., 0.1954... and 5/4. *)
Example low_bounds_rejected :
  rejected [(Peano 2 3, 641 # 10000); (Peano 2 3, 643 # 10000); (Peano 3 2, 195 # 1000); (Lebesgue 2, 1249 # 1000)] =
  [Peano 2 3; Peano 3 2; Lebesgue 2].
Proof. vm_compute. reflexivity. Qed.
