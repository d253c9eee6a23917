(** Families of partial derivatives of every order on the unit cube: how to build one, and when it is in H(l, Lh). *)

From Coq Require Import Reals Lia Lra FunctionalExtensionality.
From PPIGD Require Import Statements GridStatements Sums Calculus Partials.
Open Scope R_scope.

(** [g s] is the derivative of multi-index [s], and reads only the first [d] coordinates. *)
Definition family (d : nat) (g : index -> point -> R) : Prop :=
  (forall s j, (j < d)%nat -> partial_on d origin 1 j (g s) (g (raise s j 1))) /\
  (forall s x y, (forall j, (j < d)%nat -> x j = y j) -> g s x = g s y).

(** * Multi-indices *)

Definition lower (s : index) (k : nat) : index := update s k (pred (s k)).

Lemma raise_lower s k : s k <> O -> raise (lower s k) k 1 = s.
Proof.
  intros H. unfold raise, lower. rewrite update_same, update_twice. replace (1 + _)%nat with (s k) by lia.
  apply update_self.
Qed.

Lemma lower_raise s k : lower (raise s k 1) k = s.
Proof. unfold raise, lower. rewrite update_same, update_twice. exact (update_self s k). Qed.

Lemma order_lower d s k : (k < d)%nat -> s k <> O -> order d s = S (order d (lower s k)).
Proof. intros Hk Hs. rewrite <- (raise_lower s k Hs) at 1. rewrite order_raise by easy. lia. Qed.

Lemma entry_le_order d s k : (k < d)%nat -> (s k <= order d s)%nat.
Proof. induction d; intros Hk; [lia |]. rewrite order_last. destruct (Nat.eq_dec k d) as [-> |]; lia. Qed.

(** * Building a family *)

Definition constant_family (d : nat) (a : R) : index -> point -> R :=
  fun s _ => match order d s with O => a | S _ => 0 end.

Lemma family_constant d a : family d (constant_family d a).
Proof.
  split; [| reflexivity]. intros s j Hj x _. unfold constant_family. rewrite order_raise, Nat.add_1_r by easy.
  apply derivative_on_const.
Qed.

Lemma family_combination d a g h : family d g -> family d h -> family d (fun s x => a * g s x + h s x).
Proof.
  intros [Hg Hg'] [Hh Hh']. split; [| intros s x y H; now rewrite (Hg' s x y), (Hh' s x y)].
  intros s j Hj x Hx. apply derivative_on_plus; [now apply derivative_on_scale, Hg | now apply Hh].
Qed.

(** Leibniz's rule: one derivative at most can fall on the coordinate. *)
Definition times_coordinate (k : nat) (g : index -> point -> R) : index -> point -> R :=
  fun s x => g s x * x k + INR (s k) * g (lower s k) x.

Lemma family_times_coordinate d k g : (k < d)%nat -> family d g -> family d (times_coordinate k g).
Proof.
  intros Hk [Hg Hg']. unfold times_coordinate. split; [| intros s x y H; now rewrite !(Hg' _ x y), H].
  intros s j Hj x Hx. eapply derivative_on_eq.
  - apply derivative_on_plus; [| now apply derivative_on_scale, Hg].
    apply derivative_on_mult with (g' := fun _ => if Nat.eqb k j then 1 else 0); [now apply Hg |].
    unfold update. destruct (Nat.eqb k j); [apply derivative_on_id | apply derivative_on_const].
  - intros t _. cbv beta. destruct (Nat.eqb_spec k j) as [-> | Hne].
    + rewrite lower_raise. replace (raise s j 1 j) with (S (s j)) by (symmetry; apply update_same). rewrite S_INR.
      destruct (Nat.eq_dec (s j) 0) as [-> | Hs]; [simpl | rewrite raise_lower by easy]; ring.
    + replace (lower (raise s j 1) k) with (raise (lower s k) j 1).
      * replace (raise s j 1 k) with (s k) by (symmetry; now apply update_other). ring.
      * unfold raise, lower. rewrite !update_other by auto. now apply update_commute.
Qed.

(** * Bounded derivatives of order [l] make those of order [l - 1] Lipschitz *)

(** Go from [y] to [x] one axis at a time. *)
Lemma family_holder d l Lh g : (1 <= l)%nat -> 0 <= Lh -> family d g ->
  (forall s x, order d s = l -> in_cube d origin 1 x -> Rabs (g s x) <= Lh) -> holder d origin 1 l Lh g.
Proof.
  intros Hl HLh [Hg Hreads] Hbound. repeat split; try easy; [intros s j _; apply Hg |]. intros s x y Hs Hx Hy.
  assert (Hpath : forall e, in_cube d origin 1 (splice e x y)).
  { intros e j Hj. unfold splice. destruct (Nat.ltb j e); auto. }
  assert (Hpart : forall e, (e <= d)%nat -> Rabs (g s (splice e x y) - g s y) <= Lh * distance e x y).
  { induction e as [| e IH]; intros He;
      [change (splice 0 x y) with (fun j => y j); rewrite Rminus_eq_0, Rabs_R0; cbn; lra |].
    specialize (IH ltac:(lia)). set (z := splice e x y) in *.
    assert (Hstep : Rabs (g s (update z e (x e)) - g s (update z e (y e))) <= Lh * Rabs (x e - y e)).
    { apply (lipschitz_of_derivative_bound _ _ _ _ Lh (Hg s e He z (Hpath e))); auto.
      intros t Ht. apply Hbound; [rewrite order_raise; lia | apply in_cube_update; [apply Hpath | easy]]. }
    rewrite (Hreads s (update z e (x e)) (splice (S e) x y)), (Hreads s (update z e (y e)) z) in Hstep.
    - pose proof (Rabs_triang (g s (splice (S e) x y) - g s z) (g s z - g s y)) as H.
      replace (_ - g s z + _) with (g s (splice (S e) x y) - g s y) in H by ring. unfold distance in *. cbn [sum]. lra.
    - intros j _. unfold update, z, splice. destruct (Nat.eqb_spec j e) as [-> |]; now rewrite ?Nat.ltb_irrefl.
    - intros j _. unfold update, z, splice.
      destruct (Nat.eqb_spec j e), (Nat.ltb_spec j e), (Nat.ltb_spec j (S e)); congruence || lia. }
  rewrite (Hreads s x (splice d x y)); [now apply Hpart |]. unfold splice. now intros j ->%Nat.ltb_lt.
Qed.
