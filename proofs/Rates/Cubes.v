(** The unit cube, cut into [k ^ d] equal cubes that are numbered in base [k]. *)

From Coq Require Import Reals Lia Lra.
From PPIGD Require Import Statements MethodStatements Sums Roots.
Open Scope R_scope.

Section Cubes.
  Variable k : nat.
  Hypothesis Hk : (1 <= k)%nat.

  Definition digit (t : R) : nat := pred (ceiling (t * INR k)).

  Definition middle (i : nat) : R := (INR i + / 2) / INR k.

  Fixpoint cube_of (d : nat) (x : point) : nat :=
    match d with O => O | S j => digit (x j) + cube_of j x * k end.

  Fixpoint centre_of (d c : nat) : point :=
    match d with O => origin | S j => update (centre_of j (c / k)) j (middle (c mod k)) end.

  Lemma middle_scaled i : middle i * INR k = INR i + / 2.
  Proof. unfold middle. field. apply not_0_INR. lia. Qed.

  Lemma digit_spec t : 0 <= t <= 1 -> (digit t < k)%nat /\ Rabs (t - middle (digit t)) <= / (2 * INR k).
  Proof.
    intros Ht. pose proof (lt_0_INR k Hk). assert (ceiling (t * INR k) <= k)%nat by (apply ceiling_le; nra).
    split; [unfold digit; lia |]. assert (INR (digit t) <= t * INR k <= INR (digit t) + 1).
    { pose proof (ceiling_above (t * INR k)). pose proof (ceiling_near (t * INR k) ltac:(nra)).
      unfold digit. destruct (ceiling _); cbn [pred]; rewrite ?S_INR in *; simpl in *; nra. }
    pose proof (middle_scaled (digit t)). assert (/ (2 * INR k) * INR k = / 2) by (field; lra).
    apply Rabs_le. split; apply Rmult_le_reg_r with (INR k); lra.
  Qed.

  Lemma centre_beyond d : forall c j, (d <= j)%nat -> centre_of d c j = 0.
  Proof. induction d as [| d IH]; intros c j Hj; simpl; [| rewrite update_other, IH by lia]; reflexivity. Qed.

  Lemma centre_in_cube d : forall c, in_cube d origin 1 (centre_of d c).
  Proof.
    induction d as [| d IH]; intros c j Hj; [lia |]. simpl.
    destruct (Nat.eq_dec j d) as [-> | Hne]; [rewrite update_same | rewrite update_other by easy; apply IH; lia].
    pose proof (le_INR _ _ (Nat.mod_upper_bound c k ltac:(lia))) as Hdigit. rewrite S_INR in Hdigit.
    pose proof (middle_scaled (c mod k)). pose proof (pos_INR (c mod k)). unfold origin. nra.
  Qed.

  Lemma cube_of_spec d x : in_cube d origin 1 x ->
    (cube_of d x < k ^ d)%nat /\ distance d x (centre_of d (cube_of d x)) <= INR d / (2 * INR k).
  Proof.
    unfold distance. induction d as [| d IH]; intros Hx; [simpl; split; [lia | lra] |].
    destruct IH as [Hnumber Hnear]; [intros j Hj; apply Hx; lia |].
    destruct (digit_spec (x d)) as [Hdigit Hlast]; [specialize (Hx d ltac:(lia)); unfold origin in Hx; lra |].
    split; [simpl; nia |]. rewrite sum_last, S_INR. cbn [cube_of centre_of].
    rewrite Nat.div_add, Nat.mod_add, Nat.div_small, Nat.mod_small, update_same by lia.
    erewrite sum_ext by (intros; rewrite update_other by lia; reflexivity). simpl. lra.
  Qed.
End Cubes.
